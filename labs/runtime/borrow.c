/* libc's malloc family, for a submission that takes its arena or its side tables from there. */
#define _GNU_SOURCE

#include <errno.h>
#include <malloc.h>
#include <stdlib.h>

#include "labs/runtime/runtime.h"

enum { kBorrowedAlignment = 16, kMostOverAligned = 256 };

/* Blocks that start further in than what the OS gave, to meet an alignment. */
static struct {
  void* start;
  void* borrowed;
} over_aligned[kMostOverAligned];

static size_t find_over_aligned(const void* start) {
  size_t slot = 0;
  while (slot < kMostOverAligned && over_aligned[slot].start != start) ++slot;
  return slot;
}

/* The bytes from `start` to the end of its block, or SIZE_MAX if no block starts there. */
static size_t block_bytes(void* start) {
  const size_t bytes = heapvet_os_borrowed_size(start);
  const size_t slot = bytes == SIZE_MAX ? find_over_aligned(start) : kMostOverAligned;
  if (slot == kMostOverAligned) return bytes;
  char* borrowed = over_aligned[slot].borrowed;
  return heapvet_os_borrowed_size(borrowed) - (size_t)((char*)start - borrowed);
}

static void* take_over_aligned(size_t alignment, size_t bytes) {
  const size_t slot = find_over_aligned(NULL);
  if (slot == kMostOverAligned || bytes > SIZE_MAX - alignment) return NULL;
  char* borrowed = heapvet_os_borrow(bytes + alignment);
  if (borrowed == NULL) return NULL;
  over_aligned[slot].borrowed = borrowed;
  return over_aligned[slot].start = borrowed + (alignment - (uintptr_t)borrowed % alignment);
}

void* heapvet_take(size_t alignment, size_t bytes) {
  void* start = alignment <= kBorrowedAlignment ? heapvet_os_borrow(bytes)
                                                : take_over_aligned(alignment, bytes);
  if (start == NULL) heapvet_fail_with(ENOMEM);
  return start;
}

static size_t require_block(void* start, const char* caller) {
  const size_t bytes = block_bytes(start);
  if (bytes != SIZE_MAX) return bytes;
  heapvet_die("crash", "%s was given a pointer that libc did not allocate, or has freed", caller);
}

void heapvet_put_back(void* start, const char* caller) {
  if (start == NULL) return;
  require_block(start, caller);
  if (heapvet_os_borrowed_size(start) == SIZE_MAX) {
    const size_t slot = find_over_aligned(start);
    start = over_aligned[slot].borrowed;
    over_aligned[slot].start = NULL;
  }
  heapvet_os_give_back(start);
}

STAND_IN void* malloc(size_t bytes) { return heapvet_take(0, bytes); }
STAND_IN void free(void* start) { heapvet_put_back(start, "libc's free"); }

STAND_IN void* calloc(size_t count, size_t size) {
  size_t bytes = 0;
  if (__builtin_mul_overflow(count, size, &bytes)) bytes = SIZE_MAX;
  void* start = heapvet_take(0, bytes);
  return start != NULL ? heapvet_clear(start, bytes) : NULL;
}

static void* resize_block(void* start, size_t bytes) {
  if (start == NULL) return heapvet_take(0, bytes);
  const size_t had = require_block(start, "libc's realloc");
  void* moved = NULL;
  if (bytes != 0) {
    moved = heapvet_take(0, bytes);
    if (moved == NULL) return NULL;
    heapvet_libc_move(moved, start, had < bytes ? had : bytes);
  }
  heapvet_put_back(start, "libc's realloc");
  return moved;
}

STAND_IN void* realloc(void* start, size_t bytes) { return resize_block(start, bytes); }

STAND_IN void* reallocarray(void* start, size_t count, size_t size) {
  size_t bytes = 0;
  return resize_block(start, __builtin_mul_overflow(count, size, &bytes) ? SIZE_MAX : bytes);
}

STAND_IN void* aligned_alloc(size_t alignment, size_t bytes) {
  return heapvet_take(alignment, bytes);
}
STAND_IN void* memalign(size_t alignment, size_t bytes) { return heapvet_take(alignment, bytes); }
STAND_IN void* valloc(size_t bytes) { return heapvet_take(kPageBytes, bytes); }

STAND_IN int posix_memalign(void** result, size_t alignment, size_t bytes) {
  if (alignment < sizeof(void*) || (alignment & (alignment - 1)) != 0) return EINVAL;
  void* start = heapvet_take(alignment, bytes);
  if (start == NULL) return ENOMEM;
  heapvet_store((void*)result, sizeof *result);
  *result = start;
  return 0;
}

STAND_IN size_t malloc_usable_size(void* start) {
  return start != NULL ? require_block(start, "malloc_usable_size") : 0;
}

static char* duplicate_text(const char* text, size_t limit) {
  const size_t length = heapvet_text_length(text, limit);
  char* copy = heapvet_take(0, length + 1);
  if (copy == NULL) return NULL;
  copy[length] = '\0';
  return heapvet_libc_move(copy, text, length);
}

STAND_IN char* strdup(const char* text) { return duplicate_text(text, SIZE_MAX); }
STAND_IN char* strndup(const char* text, size_t limit) { return duplicate_text(text, limit); }
