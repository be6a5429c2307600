/* The other reading of each open point: 16-aligned, a LIFO list, growth by whole pages, a large
 * split threshold, the higher part for the user, and the second pair of statistics. */
#include "my_malloc.h"

#include <stdint.h>
#include <unistd.h>

#define HEADER sizeof(block_t)
#define LEAST_REST 160
#define PAGE 4096

static block_t* fence; /* A header in use, which ends the newest run. */

static size_t round_up(size_t size, size_t unit) { return (size + unit - 1) / unit * unit; }

static block_t* right_of(block_t* block) { return (block_t*)((char*)block + block->size); }

static void resize(block_t* block, size_t size) {
  block->size = size;
  right_of(block)->left_size = size;
}

static void unlist(block_t* block) {
  block_t** link = &free_list;
  while (*link != block) link = &(*link)->next;
  *link = block->next;
}

static block_t* release(block_t* block) {
  block_t* right = right_of(block);
  block_t* left = (block_t*)((char*)block - block->left_size);
  if (!right->used) {
    unlist(right);
    resize(block, block->size + right->size);
  }
  if (left != block && !left->used) {
    unlist(left);
    resize(left, left->size + block->size);
    block = left;
  }
  block->used = 0;
  block->next = free_list;
  free_list = block;
  return block;
}

static block_t* grow(size_t need) {
  size_t padding = -(uintptr_t)sbrk(0) % 16;
  size_t size = round_up(need + HEADER, PAGE);
  char* start = sbrk(padding + size);
  if (start == (void*)-1) return NULL;
  block_t* block = (block_t*)(start + padding);
  if (fence && block == fence + 1) {
    block = fence;
  } else {
    block->left_size = 0;
    size -= HEADER;
  }
  resize(block, size);
  fence = right_of(block);
  fence->used = 1;
  return release(block);
}

enum policy { FIRST, SECOND, BEST };

static block_t* find(size_t need, enum policy policy) {
  block_t* found = NULL;
  for (block_t* block = free_list; block; block = block->next) {
    if (block->size < need) continue;
    if (policy == FIRST || (policy == SECOND && found)) return block;
    if (!found || block->size <= found->size) found = block;
  }
  return found;
}

static void* allocate(size_t size, enum policy policy) {
  if (size == 0 || size > PTRDIFF_MAX / 2) return NULL;
  size_t need = round_up(size, 16) + HEADER;
  block_t* block = find(need, policy);
  if (!block) block = grow(need);
  if (!block) return NULL;
  if (block->size >= need + LEAST_REST) {
    resize(block, block->size - need);
    block = right_of(block);
    resize(block, need);
  } else {
    unlist(block);
  }
  block->used = 1;
  return block + 1;
}

void* ff_malloc(size_t size) { return allocate(size, FIRST); }
void* sf_malloc(size_t size) { return allocate(size, SECOND); }
void* bf_malloc(size_t size) { return allocate(size, BEST); }

void ff_free(void* payload) {
  if (payload) release((block_t*)payload - 1);
}

void sf_free(void* payload) { ff_free(payload); }
void bf_free(void* payload) { ff_free(payload); }

unsigned long get_largest_free_data_segment_size() {
  size_t largest = 0;
  for (block_t* block = free_list; block; block = block->next) {
    if (block->size > largest) largest = block->size;
  }
  return largest;
}

unsigned long get_total_free_size() {
  size_t total = 0;
  for (block_t* block = free_list; block; block = block->next) total += block->size;
  return total;
}
