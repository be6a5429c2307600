/* mmap, munmap and mremap, with Linux's results and errors. */
#define _GNU_SOURCE

#include <errno.h>
#include <sys/mman.h>
#include <sys/types.h>

#include "labs/runtime/page_table.h"

enum { kLowestMapping = 1 << 16, kKeepOldMapping = 4 /* MREMAP_DONTUNMAP */ };

static void* refuse_mapping(int error) { return (void*)(intptr_t)heapvet_fail_with(error); }

static int is_unmapped(uintptr_t start, size_t size) {
  if (start + size < start) return 0;
  const struct Pages first = heapvet_pages_at(start, start + size);
  return first.state == kPagesUnmapped && bytes_of_pages(first) == size;
}

/* Unless some of it is only reserved, the host gets the request as it was made: labs judge that. */
static void unmap_range(uintptr_t start, size_t bytes) {
  const uintptr_t end = start + whole_pages(bytes);
  uintptr_t pending = start;
  for (uintptr_t at = start; at < end;) {
    const struct Pages pages = heapvet_pages_at(at, end);
    at = pages.end;
    if (pages.state != kPagesReserved) continue;
    if (pending < pages.start) heapvet_os_unmap((void*)pending, pages.start - pending);
    heapvet_os_release((void*)pages.start, bytes_of_pages(pages));
    pending = at;
  }
  if (pending < end) heapvet_os_unmap((void*)pending, bytes - (pending - start));
  heapvet_note_pages((struct Pages){start, end, kPagesUnmapped, 0});
}

/* Makes new pages at `start` what `like` is, and returns them. */
static void* settle_pages(void* start, size_t bytes, struct Pages like) {
  if (start == NULL) return refuse_mapping(ENOMEM);
  like.start = (uintptr_t)start;
  like.end = like.start + whole_pages(bytes);
  if (like.state == kPagesClosed || like.state == kPagesReadOnly) heapvet_enforce(like);
  heapvet_note_pages(like);
  return start;
}

static void* map_anywhere(size_t bytes, struct Pages like) {
  void* start = like.state == kPagesReserved ? heapvet_os_reserve(NULL, whole_pages(bytes))
                                             : heapvet_os_map(bytes);
  return settle_pages(start, bytes, like);
}

/* NULL if the host cannot have those addresses. */
static void* map_at(uintptr_t start, size_t size, struct Pages like) {
  void* reserved = heapvet_os_reserve((void*)start, size);
  if (reserved == NULL) return NULL;
  if (like.state == kPagesReserved || heapvet_os_commit(reserved, size) != NULL)
    return settle_pages(reserved, size, like);
  heapvet_os_release(reserved, size);
  return refuse_mapping(ENOMEM);
}

static void* map_if_free(uintptr_t start, size_t size, struct Pages like) {
  return start >= kLowestMapping && is_unmapped(start, size) ? map_at(start, size, like) : NULL;
}

static void* map_over(uintptr_t start, size_t size, struct Pages like) {
  if (start + size < start) return refuse_mapping(ENOMEM);
  const struct Pages old = heapvet_pages_at(start, start + size);
  if (old.state == kPagesNotFromMmap && heapvet_readable((void*)start, size)) {
    heapvet_store((void*)start, size);
    return heapvet_clear((void*)start, size);
  }
  if (!is_unmapped(start, size)) unmap_range(start, size);
  void* mapped = map_at(start, size, like);
  if (mapped == NULL)
    heapvet_cannot_simulate("maps memory at an address that heapvet cannot give it");
  return mapped;
}

static void* map_fixed(uintptr_t start, size_t size, int flags, struct Pages like) {
  if (start % kPageBytes != 0) return refuse_mapping(EINVAL);
  if (start < kLowestMapping) return refuse_mapping(EPERM);
  if ((flags & MAP_FIXED_NOREPLACE) && !is_unmapped(start, size)) return refuse_mapping(EEXIST);
  return map_over(start, size, like);
}

#ifdef __x86_64__
/* MAP_32BIT: the lowest room in the second gigabyte. */
static void* map_low(size_t size, struct Pages like) {
  const uintptr_t end = (uintptr_t)1 << 31;
  for (uintptr_t at = end / 2; at < end;) {
    const struct Pages pages = heapvet_pages_at(at, end);
    if (pages.state == kPagesUnmapped && bytes_of_pages(pages) >= size)
      return map_over(at, size, like);
    at = pages.end;
  }
  /* The host must see a refusal, or the allocator's NULL would look needless. */
  return settle_pages(heapvet_os_reserve(NULL, (size_t)1 << 45), size, like);
}
#endif

static void* map_pages(void* hint, size_t bytes, int access, int flags, int descriptor,
                       off64_t offset) {
  if (offset % kPageBytes != 0) return refuse_mapping(EINVAL);
  if (!(flags & MAP_ANONYMOUS) && !heapvet_is_dev_zero(descriptor)) return refuse_mapping(EBADF);
  if (bytes == 0 || !(flags & (MAP_PRIVATE | MAP_SHARED))) return refuse_mapping(EINVAL);
  struct Pages like = {.state = heapvet_state_for(access), .shared = (flags & MAP_SHARED) != 0};
  if (like.state == kPagesClosed) like.state = kPagesReserved;
  const size_t size = whole_pages(bytes);
  if (size == 0) return settle_pages(heapvet_os_map(bytes), bytes, like);
  if (flags & (MAP_FIXED | MAP_FIXED_NOREPLACE))
    return map_fixed((uintptr_t)hint, size, flags, like);
#ifdef __x86_64__
  if (flags & MAP_32BIT) return map_low(size, like);
#endif
  void* hinted = map_if_free((uintptr_t)hint / kPageBytes * kPageBytes, size, like);
  return hinted != NULL ? hinted : map_anywhere(bytes, like);
}

STAND_IN void* mmap(void* hint, size_t bytes, int access, int flags, int descriptor, off_t offset) {
  return map_pages(hint, bytes, access, flags, descriptor, offset);
}

STAND_IN void* mmap64(void* hint, size_t bytes, int access, int flags, int descriptor,
                      off64_t offset) {
  return map_pages(hint, bytes, access, flags, descriptor, offset);
}

STAND_IN int munmap(void* start, size_t bytes) {
  const uintptr_t first = (uintptr_t)start;
  if (first % kPageBytes != 0 || first + whole_pages(bytes) <= first)
    return heapvet_fail_with(EINVAL);
  unmap_range(first, bytes);
  return 0;
}

/* Gives the new pages at `to` the contents of `old`, which it unmaps. */
static void* move_pages_to(void* to, struct Pages old) {
  if (to == MAP_FAILED) return to;
  if (old.state != kPagesReserved) {
    /* A reproducer's host really protects pages. */
    const int was_open = old.state == kPagesOpen;
    if (!was_open) heapvet_os_set_access((void*)old.start, bytes_of_pages(old), 1, 1);
    if (!was_open) heapvet_os_set_access(to, bytes_of_pages(old), 1, 1);
    heapvet_libc_move(to, (void*)old.start, bytes_of_pages(old));
    settle_pages(to, bytes_of_pages(old), old);
  }
  unmap_range(old.start, bytes_of_pages(old));
  return to;
}

static int are_remap_flags(int flags) {
  if (flags & kKeepOldMapping) heapvet_cannot_simulate("calls mremap with MREMAP_DONTUNMAP");
  return flags == 0 || flags == MREMAP_MAYMOVE || flags == (MREMAP_MAYMOVE | MREMAP_FIXED);
}

STAND_IN void* mremap(void* start, size_t old_bytes, size_t new_bytes, int flags, ...) {
  const uintptr_t first = (uintptr_t)start;
  const size_t had = whole_pages(old_bytes);
  const size_t wanted = whole_pages(new_bytes);
  if (!are_remap_flags(flags) || first % kPageBytes != 0 || had == 0 || wanted == 0 ||
      first + had < first)
    return refuse_mapping(EINVAL);
  va_list more;
  va_start(more, flags);
  const uintptr_t target = flags & MREMAP_FIXED ? (uintptr_t)va_arg(more, void*) : 0;
  va_end(more);
  if (target % kPageBytes != 0 || (target != 0 && target < first + had && first < target + wanted))
    return refuse_mapping(EINVAL);

  const size_t kept = wanted < had ? wanted : had;
  struct Pages old = heapvet_pages_at(first, first + kept);
  const int stays = target == 0 && wanted <= had;
  if (old.state == kPagesUnmapped || (!stays && bytes_of_pages(old) < kept))
    return refuse_mapping(EFAULT);
  if (old.state == kPagesNotFromMmap) old.state = kPagesOpen;
  if (kept < had) unmap_range(first + kept, had - kept);
  if (stays) return start;
  if (target != 0) return move_pages_to(map_over(target, wanted, old), old);
  const void* rest = map_if_free(old.end, wanted - had, old);
  if (rest != NULL) return rest == MAP_FAILED ? MAP_FAILED : start;
  return flags & MREMAP_MAYMOVE ? move_pages_to(map_anywhere(new_bytes, old), old)
                                : refuse_mapping(ENOMEM);
}
