/* Like most submissions, it trusts the status word before the pointer that it is asked to free. */
#include "allocator.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define ALLOC 0x55555555
#define FREE 0xAAAAAAAA

typedef unsigned char byte;

struct header {
  uint32_t status;
  uint32_t size;
  byte data[];
};

static struct {
  byte *heap_mem;
  uint32_t heap_size;
  byte **free_list;
  uint32_t free_capacity;
  uint32_t n_free;
} my_heap;

static struct header *listed(uint32_t index) { return (struct header *)my_heap.free_list[index]; }

static void make_free(uint32_t index, byte *start, uint32_t size) {
  my_heap.free_list[index] = start;
  listed(index)->status = FREE;
  listed(index)->size = size;
}

static void remove_entry(uint32_t index) {
  my_heap.n_free--;
  memmove(my_heap.free_list + index, my_heap.free_list + index + 1,
          (my_heap.n_free - index) * sizeof(byte *));
}

int init_heap(uint32_t size) {
  if (size > UINT32_MAX - 3) return -1;
  size = size < 4096 ? 4096 : (size + 3) / 4 * 4;
  my_heap.heap_size = size;
  my_heap.free_capacity = size / sizeof(struct header);
  my_heap.heap_mem = malloc(size);
  my_heap.free_list = malloc(my_heap.free_capacity * sizeof(byte *));
  if (!my_heap.heap_mem || !my_heap.free_list) return -1;
  my_heap.n_free = 1;
  make_free(0, my_heap.heap_mem, size);
  return 0;
}

void *my_malloc(uint32_t request) {
  if (request < 1 || request > my_heap.heap_size) return NULL;
  uint32_t size = (request + 3) / 4 * 4 + sizeof(struct header);
  int best = -1;
  for (uint32_t index = 0; index < my_heap.n_free; index++) {
    if (listed(index)->size < size) continue;
    if (best < 0 || listed(index)->size < listed(best)->size) best = index;
  }
  if (best < 0) return NULL;
  struct header *chunk = listed(best);
  if (chunk->size - size >= 32) {
    make_free(best, (byte *)chunk + size, chunk->size - size);
    chunk->size = size;
  } else {
    remove_entry(best);
  }
  chunk->status = ALLOC;
  return chunk->data;
}

static void merge_with_next(uint32_t index) {
  if (index + 1 >= my_heap.n_free) return;
  if (my_heap.free_list[index] + listed(index)->size != my_heap.free_list[index + 1]) return;
  listed(index)->size += listed(index + 1)->size;
  remove_entry(index + 1);
}

void my_free(void *payload) {
  struct header *chunk = (struct header *)payload - 1;
  if (!payload || chunk->status != ALLOC) {
    fprintf(stderr, "Attempt to free unallocated chunk\n");
    exit(1);
  }
  uint32_t index = my_heap.n_free++;
  for (; index > 0 && listed(index - 1) > chunk; index--) {
    my_heap.free_list[index] = my_heap.free_list[index - 1];
  }
  make_free(index, (byte *)chunk, chunk->size);
  merge_with_next(index);
  if (index > 0) merge_with_next(index - 1);
}

void free_heap(void) {
  free(my_heap.heap_mem);
  free(my_heap.free_list);
}
