#include "labs/view.h"

#if !defined(HEAPVET_HAS_heap_stub) || defined(HEAPVET_DOES_heap_stub) || \
    !defined(HEAPVET_DOES_heap_free) || !defined(HEAPVET_USES_memset)
#error "the macros for conditions"
#endif

static int heapvet_show_blocks(void) {
  const struct header* block;
  if (next == first) return 1;
  heapvet_view_begin(HEAPVET_MAY_KEEP, 16, 32);
  if (!heapvet_view_region(first, (size_t)(next - first))) return 0;
  while ((block = heapvet_view_next_block(sizeof *block)) != NULL) {
    heapvet_view_block(block->bytes, block->used ? HEAPVET_USED : HEAPVET_FREE, sizeof *block);
  }
  return 0;
}

static void* heapvet_resize(void* pointer, size_t size) {
  void* moved = careful_alloc(size);
  if (moved == NULL || pointer == NULL) return moved;
  const size_t held = header_of(pointer)->bytes - sizeof(struct header);
  memcpy(moved, pointer, held < size ? held : size);
  heap_free(pointer);
  return moved;
}
