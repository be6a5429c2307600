/* What the submission has mapped, as the kernel keeps it in its list of areas. */
#ifndef HEAPVET_PAGE_TABLE_H
#define HEAPVET_PAGE_TABLE_H

#include "labs/runtime/runtime.h"

enum PageState {
  kPagesUnmapped,
  kPagesReserved, /* PROT_NONE from the start, so they hold no memory. */
  kPagesClosed,   /* PROT_NONE, with contents. */
  kPagesReadOnly,
  kPagesOpen,
  kPagesNotFromMmap /* The break, a block of libc's, or a global array. */
};

struct Pages {
  uintptr_t start;
  uintptr_t end;
  enum PageState state;
  int shared;
};

/* The pages from `start` that are all alike, as far as `limit`. Both are multiples of a page. */
HELPER struct Pages heapvet_pages_at(uintptr_t start, uintptr_t limit);
/* Replaces what the table says of these pages. */
HELPER void heapvet_note_pages(struct Pages pages);
/* Has the host enforce the state of pages that hold memory. */
HELPER void heapvet_enforce(struct Pages pages);
HELPER enum PageState heapvet_state_for(int access);

static inline size_t bytes_of_pages(struct Pages pages) { return pages.end - pages.start; }

/* 0 if it overflows. */
static inline size_t whole_pages(size_t bytes) {
  return (bytes + kPageBytes - 1) & ~(size_t)(kPageBytes - 1);
}

#endif
