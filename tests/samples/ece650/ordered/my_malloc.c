/* One free list in address order. Nothing is rounded, and the heap grows by exactly one block. */
#include "my_malloc.h"

#include <stdint.h>

typedef struct block {
  size_t size; /* With this header. */
  struct block* prev;
  struct block* next;
} block_t;

static block_t* head;
static size_t heap_size;
static size_t free_size;

static char* end_of(block_t* block) { return (char*)block + block->size; }

static void link_after(block_t* prev, block_t* block) {
  block->prev = prev;
  block->next = prev ? prev->next : head;
  if (block->next) block->next->prev = block;
  if (prev) {
    prev->next = block;
  } else {
    head = block;
  }
}

static void unlink_block(block_t* block) {
  if (block->next) block->next->prev = block->prev;
  if (block->prev) {
    block->prev->next = block->next;
  } else {
    head = block->next;
  }
}

static block_t* grow(size_t need) {
  block_t* block = sbrk(need);
  if (block == (void*)-1) return NULL;
  block->size = need;
  heap_size += need;
  return block;
}

static void take(block_t* block, size_t need) {
  if (block->size - need > sizeof(block_t)) {
    block_t* rest = (block_t*)((char*)block + need);
    rest->size = block->size - need;
    link_after(block, rest);
    block->size = need;
  }
  unlink_block(block);
  free_size -= block->size;
}

static block_t* first_fit(size_t need) {
  block_t* block = head;
  while (block && block->size < need) block = block->next;
  return block;
}

static block_t* best_fit(size_t need) {
  block_t* best = NULL;
  for (block_t* block = head; block; block = block->next) {
    if (block->size < need) continue;
    if (!best || block->size < best->size) best = block;
  }
  return best;
}

static void* allocate(size_t size, block_t* (*fit)(size_t)) {
  if (size > PTRDIFF_MAX - sizeof(block_t)) return NULL;
  size_t need = size + sizeof(block_t);
  block_t* block = fit(need);
  if (block) {
    take(block, need);
  } else {
    block = grow(need);
  }
  return block ? block + 1 : NULL;
}

static void merge_with_next(block_t* block) {
  block_t* next = block->next;
  if (end_of(block) != (char*)next) return;
  block->size += next->size;
  unlink_block(next);
}

static void release(void* payload) {
  if (!payload) return;
  block_t* block = (block_t*)payload - 1;
  block_t* prev = NULL;
  for (block_t* other = head; other && other < block; other = other->next) prev = other;
  link_after(prev, block);
  free_size += block->size;
  merge_with_next(block);
  if (prev) merge_with_next(prev);
}

void* ff_malloc(size_t size) { return allocate(size, first_fit); }
void ff_free(void* payload) { release(payload); }
void* bf_malloc(size_t size) { return allocate(size, best_fit); }
void bf_free(void* payload) { release(payload); }

unsigned long get_data_segment_size(void) { return heap_size; }
unsigned long get_data_segment_free_space_size(void) { return free_size; }
