// Two independent mistakes, in different functions.
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

enum { BUSY = 0x55555555u, IDLE = 0xAAAAAAAAu };
typedef struct {
  uint32_t state, bytes;
} Chunk;

static struct {
  uint8_t* heap_mem;
  uint32_t heap_size;
  uint8_t** free_list;
  uint32_t free_capacity, n_free;
} my_heap;

static Chunk* at(uint32_t offset) { return (Chunk*)(my_heap.heap_mem + offset); }

static void relist(void) {
  my_heap.n_free = 0;
  for (uint32_t o = 0; o < my_heap.heap_size; o += at(o)->bytes) {
    if (at(o)->state != IDLE) continue;
    while (o + at(o)->bytes < my_heap.heap_size && at(o + at(o)->bytes)->state == IDLE)
      at(o)->bytes += at(o + at(o)->bytes)->bytes;
    my_heap.free_list[my_heap.n_free++] = (uint8_t*)at(o);
  }
}

int init_heap(uint32_t size) {
  uint32_t bytes = size < 4096 ? 4096 : (size + 3) / 4 * 4;
  my_heap.heap_mem = malloc(size);  // MISTAKE 1: matters only for an odd or small size
  my_heap.free_list = malloc(bytes / 8 * sizeof(uint8_t*));
  if (!my_heap.heap_mem || !my_heap.free_list) return -1;
  my_heap.heap_size = bytes;
  my_heap.free_capacity = bytes / 8;
  *at(0) = (Chunk){IDLE, bytes};
  relist();
  return 0;
}

static Chunk* choose(uint32_t need) {
  Chunk* pick = NULL;
  for (uint32_t i = 0; i < my_heap.n_free; i++) {
    Chunk* c = (Chunk*)my_heap.free_list[i];
    if (c->bytes >= need && (!pick || c->bytes < pick->bytes)) pick = c;
  }
  return pick;
}

void* my_malloc(uint32_t size) {
  if (size == 0 || size > my_heap.heap_size) return NULL;
  uint32_t need = (size + 3) / 4 * 4 + 8;
  Chunk* c = choose(need);
  // MISTAKE 2: c is NULL when nothing fits (malloc 3000 twice in a heap of 4096)
  if (c->bytes - need >= 32) {
    *(Chunk*)((uint8_t*)c + need) = (Chunk){IDLE, c->bytes - need};
    c->bytes = need;
  }
  c->state = BUSY;
  relist();
  return c + 1;
}

void my_free(void* p) {
  for (uint32_t o = 0; o < my_heap.heap_size; o += at(o)->bytes) {
    if ((void*)(at(o) + 1) != p || at(o)->state != BUSY) continue;
    at(o)->state = IDLE;
    relist();
    return;
  }
  fprintf(stderr, "Attempt to free unallocated chunk\n");
  exit(1);
}

void free_heap(void) {
  free(my_heap.heap_mem);
  free(my_heap.free_list);
}
