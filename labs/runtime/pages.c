/* sbrk, mmap and their kin, over the simulated OS. */
#define _GNU_SOURCE

#include <errno.h>
#include <sys/mman.h>
#include <unistd.h>

#include "labs/runtime/runtime.h"

static void* refuse_pages(int error) { return (void*)(intptr_t)heapvet_fail_with(error); }

static size_t whole_pages(size_t bytes) {
  return (bytes + kPageBytes - 1) & ~(size_t)(kPageBytes - 1);
}

static void clear_pages(void* start, size_t bytes) {
  heapvet_store(start, bytes);
  heapvet_libc_fill(start, 0, bytes);
}

static void protect_pages(void* start, size_t bytes, int usable) {
  if (heapvet_os_protect != NULL) heapvet_os_protect(start, whole_pages(bytes), usable);
}

static void* map_pages(void* hint, size_t bytes, int access, int flags, int descriptor,
                       off64_t offset) {
  if (bytes == 0 || offset % kPageBytes != 0 || !(flags & (MAP_PRIVATE | MAP_SHARED))) {
    return refuse_pages(EINVAL);
  }
  if (!(flags & MAP_ANONYMOUS) && !heapvet_is_dev_zero(descriptor)) return refuse_pages(EBADF);
#ifdef MAP_32BIT
  if ((flags & MAP_32BIT) && sizeof hint == 8) heapvet_cannot_simulate("maps with MAP_32BIT");
#endif
  if (flags & (MAP_FIXED | MAP_FIXED_NOREPLACE)) {
    if ((uintptr_t)hint % kPageBytes != 0) return refuse_pages(EINVAL);
    if (hint == NULL) return refuse_pages(EPERM);
    if (!heapvet_readable(hint, bytes))
      heapvet_cannot_simulate("maps memory at an address of its own choice");
    if (flags & MAP_FIXED_NOREPLACE) return refuse_pages(EEXIST);
    protect_pages(hint, bytes, 1);
    clear_pages(hint, bytes);
    return hint;
  }
  void* start = heapvet_os_map(bytes);
  if (start == NULL) return refuse_pages(ENOMEM);
  if (access == PROT_NONE) protect_pages(start, bytes, 0);
  return start;
}

STAND_IN void* sbrk(intptr_t bytes) {
  void* old_break = heapvet_os_move_break(bytes);
  return old_break != NULL ? old_break : refuse_pages(ENOMEM);
}

STAND_IN int brk(void* end) {
  const uintptr_t distance = (uintptr_t)end - (uintptr_t)heapvet_os_move_break(0);
  return heapvet_os_move_break((ptrdiff_t)distance) != NULL ? 0 : heapvet_fail_with(ENOMEM);
}

STAND_IN void* mmap(void* hint, size_t bytes, int access, int flags, int descriptor, off_t offset) {
  return map_pages(hint, bytes, access, flags, descriptor, offset);
}

STAND_IN void* mmap64(void* hint, size_t bytes, int access, int flags, int descriptor,
                      off64_t offset) {
  return map_pages(hint, bytes, access, flags, descriptor, offset);
}

STAND_IN int munmap(void* start, size_t bytes) {
  return heapvet_os_unmap(start, bytes) == 0 ? 0 : heapvet_fail_with(EINVAL);
}

STAND_IN void* mremap(void* start, size_t old_bytes, size_t new_bytes, int flags, ...) {
  const size_t had = whole_pages(old_bytes);
  const size_t wanted = whole_pages(new_bytes);
  if ((uintptr_t)start % kPageBytes != 0 || wanted == 0) return refuse_pages(EINVAL);
  if (!heapvet_readable(start, old_bytes)) return refuse_pages(EFAULT);
  if (wanted <= had) {
    if (wanted < had) heapvet_os_unmap((char*)start + wanted, had - wanted);
    return start;
  }
  void* moved = (flags & MREMAP_MAYMOVE) ? heapvet_os_map(new_bytes) : NULL;
  if (moved == NULL) return refuse_pages(ENOMEM);
  heapvet_libc_move(moved, start, had);
  heapvet_os_unmap(start, had);
  return moved;
}

STAND_IN int madvise(void* start, size_t bytes, int advice) {
  if ((uintptr_t)start % kPageBytes != 0) return heapvet_fail_with(EINVAL);
  if (advice != MADV_DONTNEED || bytes == 0) return 0;
  if (!heapvet_readable(start, whole_pages(bytes))) return heapvet_fail_with(ENOMEM);
  protect_pages(start, bytes, 1);
  clear_pages(start, whole_pages(bytes));
  return 0;
}

/* Pages are only ever opened: those that it would close may hold a payload that is being checked.
 */
STAND_IN int mprotect(void* start, size_t bytes, int access) {
  if (access != PROT_NONE) protect_pages(start, bytes, 1);
  return 0;
}

STAND_IN int mlock(const void* start, size_t bytes) { return 0; }
STAND_IN int munlock(const void* start, size_t bytes) { return 0; }
STAND_IN int getpagesize(void) { return kPageBytes; }

STAND_IN long sysconf(int name) {
  switch (name) {
    case _SC_PAGESIZE:
      return kPageBytes;
    case _SC_NPROCESSORS_CONF:
    case _SC_NPROCESSORS_ONLN:
      return 1;
    case _SC_PHYS_PAGES:
    case _SC_AVPHYS_PAGES:
      return 1L << 16;
    case _SC_LEVEL1_DCACHE_LINESIZE:
      return 64;
    default:
      return heapvet_fail_with(EINVAL);
  }
}
