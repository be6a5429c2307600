/* The course's memory system, over the simulated break. */
#ifdef __cplusplus
#include "memlib.h" /* It decides the linkage. In C its types may differ harmlessly from these. */
#endif

#include <errno.h>
#include <stdint.h>
#include <string.h>

#include "labs/abi.h"

#define COURSE __attribute__((weak))

static size_t heap_bytes(void) {
  return (size_t)((char*)heapvet_os_move_break(0) - (char*)heapvet_os_break_start());
}

static void* grow(intptr_t bytes) {
  void* old_end = bytes < 0 ? NULL : heapvet_os_move_break(bytes);
  if (old_end != NULL) return old_end;
  errno = ENOMEM;
  return (void*)-1;
}

/* The course copies forwards, so unlike memcpy it may move bytes down over themselves. */
static void* copy_forwards(void* to, const void* from, size_t bytes) {
  return to < from ? memmove(to, from, bytes) : memcpy(to, from, bytes);
}

COURSE void mem_reset_brk(void) { heapvet_os_move_break(-(ptrdiff_t)heap_bytes()); }
COURSE void mem_init(void) { mem_reset_brk(); }
COURSE void mem_deinit(void) {}
COURSE void* mem_heap_lo(void) { return heapvet_os_break_start(); }
COURSE void* mem_heap_hi(void) { return (char*)heapvet_os_move_break(0) - 1; }
COURSE size_t mem_heapsize(void) { return heap_bytes(); }
COURSE size_t mem_pagesize(void) { return 4096; }

#if defined CSAPP_CURRENT || defined CSAPP_WIDE_SBRK
COURSE void* mem_sbrk(intptr_t bytes) { return grow(bytes); }
#else
COURSE void* mem_sbrk(int bytes) { return grow(bytes); }
#endif

COURSE void* mem_memcpy(void* to, const void* from, size_t bytes) {
  return copy_forwards(to, from, bytes);
}
COURSE void* mem_memset(void* to, int byte, size_t bytes) { return memset(to, byte, bytes); }

COURSE uint64_t mem_read(const void* from, size_t bytes) {
  uint64_t word = 0;
  memcpy(&word, from, bytes < sizeof word ? bytes : sizeof word);
  return word;
}

COURSE void mem_write(void* to, uint64_t word, size_t bytes) {
  memcpy(to, &word, bytes < sizeof word ? bytes : sizeof word);
}

COURSE void* mem_map(size_t bytes) {
  if (bytes % 4096 != 0) heapvet_report("assertion", "mem_map was not asked for whole pages");
  return heapvet_os_map(bytes);
}

COURSE void mem_unmap(void* start, size_t bytes) {
  if (bytes % 4096 == 0 && heapvet_readable(start, bytes) && heapvet_os_unmap(start, bytes) == 0)
    return;
  heapvet_report("assertion", "mem_unmap was not given whole pages that are mapped");
}

COURSE void* mm_sbrk(intptr_t bytes) { return grow(bytes); }
COURSE void* mm_heap_lo(void) { return mem_heap_lo(); }
COURSE void* mm_heap_hi(void) { return mem_heap_hi(); }
COURSE size_t mm_heapsize(void) { return heap_bytes(); }
COURSE size_t mm_pagesize(void) { return mem_pagesize(); }
COURSE void* mm_memcpy(void* to, const void* from, size_t bytes) {
  return copy_forwards(to, from, bytes);
}
COURSE void* mm_memset(void* to, int byte, size_t bytes) { return memset(to, byte, bytes); }
