/* mprotect and madvise, with Linux's results and errors. */
#define _GNU_SOURCE

#include <errno.h>
#include <sys/mman.h>

#include "labs/runtime/page_table.h"

/* False if there is no memory for pages that were only reserved. */
static int change_access(struct Pages pages, enum PageState state) {
  if (pages.state == kPagesNotFromMmap || pages.state == state) return 1;
  if (pages.state == kPagesReserved) {
    if (state == kPagesClosed) return 1;
    if (heapvet_os_commit((void*)pages.start, bytes_of_pages(pages)) == NULL) return 0;
  }
  pages.state = state;
  heapvet_enforce(pages);
  heapvet_note_pages(pages);
  return 1;
}

/* The pages before a hole are changed, although the call fails. */
STAND_IN int mprotect(void* start, size_t bytes, int access) {
  enum { kForAtomics = 8 }; /* PROT_SEM */
  if ((uintptr_t)start % kPageBytes != 0) return heapvet_fail_with(EINVAL);
  if (bytes == 0) return 0;
  const uintptr_t end = (uintptr_t)start + whole_pages(bytes);
  if (end <= (uintptr_t)start) return heapvet_fail_with(ENOMEM);
  if (access & ~(PROT_READ | PROT_WRITE | PROT_EXEC | kForAtomics))
    return heapvet_fail_with(EINVAL);
  for (uintptr_t at = (uintptr_t)start; at < end;) {
    const struct Pages pages = heapvet_pages_at(at, end);
    if (pages.state == kPagesUnmapped || !change_access(pages, heapvet_state_for(access)))
      return heapvet_fail_with(ENOMEM);
    at = pages.end;
  }
  return 0;
}

static void zero_pages(struct Pages pages) {
  if (pages.state == kPagesUnmapped || pages.state == kPagesReserved) return;
  void* start = (void*)pages.start;
  const size_t bytes = bytes_of_pages(pages);
  const int is_protected = pages.state == kPagesClosed || pages.state == kPagesReadOnly;
  if (is_protected) heapvet_os_set_access(start, bytes, 1, 1);
  /* The break may end inside its last page, and the kernel clears that whole. */
  if (heapvet_readable(start, bytes)) heapvet_store(start, bytes);
  heapvet_clear(start, bytes);
  if (is_protected) heapvet_enforce(pages);
}

static int is_advice(int advice) {
  enum { kLastAdvice = 25 }; /* MADV_COLLAPSE */
  return (advice >= MADV_NORMAL && advice <= MADV_DONTNEED) ||
         (advice >= MADV_FREE && advice <= kLastAdvice);
}

/* The pages after a hole are advised too, although the call fails. */
STAND_IN int madvise(void* start, size_t bytes, int advice) {
  const uintptr_t end = (uintptr_t)start + whole_pages(bytes);
  if (!is_advice(advice) || (uintptr_t)start % kPageBytes != 0 ||
      (bytes != 0 && end <= (uintptr_t)start))
    return heapvet_fail_with(EINVAL);
  int has_hole = 0;
  for (uintptr_t at = (uintptr_t)start; at < end;) {
    const struct Pages pages = heapvet_pages_at(at, end);
    at = pages.end;
    if (pages.state == kPagesUnmapped) {
      has_hole = 1;
    } else if (advice == (pages.shared ? MADV_FREE : MADV_REMOVE)) {
      return heapvet_fail_with(EINVAL);
    } else if (advice == (pages.shared ? MADV_REMOVE : MADV_DONTNEED)) {
      zero_pages(pages);
    }
  }
  return has_hole ? heapvet_fail_with(ENOMEM) : 0;
}

STAND_IN int mlock(const void* start, size_t bytes) { return 0; }
STAND_IN int munlock(const void* start, size_t bytes) { return 0; }
