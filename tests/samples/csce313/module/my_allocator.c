/* The other reading of each open point: the arena is rounded down and holds the lists' heads too,
 * the header is 48 bytes, the lists are first in, first out, and the user keeps the upper half. */
#include "my_allocator.h"

#include <stdlib.h>

typedef struct header {
  struct header* prev;
  struct header* next;
  size_t order;
  size_t is_free;
  char padding[16];
} header_t;

static header_t* lists; /* A ring for each order. */
static char* arena;
static size_t block_size;
static size_t orders;

static void append(header_t* block, size_t order) {
  header_t* ring = &lists[order];
  block->order = order;
  block->is_free = 1;
  block->next = ring;
  block->prev = ring->prev;
  ring->prev->next = block;
  ring->prev = block;
}

static void detach(header_t* block) {
  block->prev->next = block->next;
  block->next->prev = block->prev;
}

unsigned int init_allocator(unsigned int basic_block, unsigned int length) {
  size_t size = basic_block;
  for (orders = 1; size * 2 <= length; size *= 2) orders++;
  lists = malloc(orders * sizeof(header_t) + size);
  if (!lists) return orders = 0;
  arena = (char*)(lists + orders);
  block_size = basic_block;
  for (size_t order = 0; order < orders; order++) {
    lists[order].prev = &lists[order];
    lists[order].next = &lists[order];
  }
  append((header_t*)arena, orders - 1);
  return size;
}

int release_allocator() {
  free(lists);
  orders = 0;
  return 0;
}

Addr my_malloc(unsigned int length) {
  size_t need = length + sizeof(header_t);
  size_t order = 0;
  while (order < orders && (block_size << order < need || lists[order].next == &lists[order])) {
    order++;
  }
  if (order == orders) return NULL;
  header_t* block = lists[order].next;
  detach(block);
  while (order > 0 && block_size << (order - 1) >= need) {
    order--;
    append(block, order);
    block = (header_t*)((char*)block + (block_size << order));
  }
  block->order = order;
  block->is_free = 0;
  return block + 1;
}

int my_free(Addr payload) {
  if (!payload) return 0;
  size_t offset = (char*)payload - sizeof(header_t) - arena;
  size_t order = ((header_t*)payload - 1)->order;
  for (; order + 1 < orders; order++) {
    header_t* buddy = (header_t*)(arena + (offset ^ (block_size << order)));
    if (!buddy->is_free || buddy->order != order) break;
    detach(buddy);
    offset &= ~(block_size << order);
  }
  append((header_t*)(arena + offset), order);
  return 0;
}
