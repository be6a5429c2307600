#include "tiny_heap.h"

static tiny_block* block_at(const tiny_heap* heap, size_t offset) {
  return (tiny_block*)(heap->start + offset);
}

tiny_heap tiny_create(void* arena, size_t length) {
  const tiny_heap heap = {arena, length};
  *block_at(&heap, 0) = (tiny_block){length, 0};
  return heap;
}

void* tiny_malloc(tiny_heap* heap, size_t size) {
  if (size == 0 || size > heap->length) return NULL;
  const size_t need =
      sizeof(tiny_block) + (size + TINY_ALIGNMENT - 1) / TINY_ALIGNMENT * TINY_ALIGNMENT;
  for (size_t at = 0; at < heap->length; at += block_at(heap, at)->size) {
    tiny_block* block = block_at(heap, at);
    if (block->used || block->size < need) continue;
    if (block->size - need > sizeof(tiny_block)) {
      *block_at(heap, at + need) = (tiny_block){block->size - need, 0};
      block->size = need;
    }
    block->used = 1;
    return block + 1;
  }
  return NULL;
}

void tiny_free(tiny_heap* heap, void* payload) {
  if (payload == NULL) return;
  ((tiny_block*)payload - 1)->used = 0;
  for (size_t at = 0; at < heap->length; at += block_at(heap, at)->size) {
    tiny_block* block = block_at(heap, at);
    while (!block->used && at + block->size < heap->length &&
           !block_at(heap, at + block->size)->used) {
      block->size += block_at(heap, at + block->size)->size;
    }
  }
}
