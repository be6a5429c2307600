#include <stdio.h>
#include <stdlib.h>

#include "myHeap.h"

#define TAKEN 0x55555555u
#define SPARE 0xAAAAAAAAu
typedef struct {
  unsigned status, size;
} chunk;

static struct {
  void* heapMem;
  unsigned heapSize;
  void** freeList;
  unsigned freeElems, nFree;
} Heap;

static chunk* after(chunk* c) { return (chunk*)((char*)c + c->size); }
static int inside(chunk* c) { return (char*)c < (char*)Heap.heapMem + Heap.heapSize; }

/* Merges free neighbours and lists what is free. */
static void tidy(void) {
  Heap.nFree = 0;
  for (chunk* c = Heap.heapMem; inside(c); c = after(c)) {
    if (c->status != SPARE) continue;
    while (inside(after(c)) && after(c)->status == SPARE) c->size += after(c)->size;
    Heap.freeList[Heap.nFree++] = c + 1; /* the address that myMalloc would return */
  }
}

int initHeap(int size) {
  Heap.heapSize = size < 4096 ? 4096 : (size + 3u) / 4 * 4;
  Heap.freeElems = Heap.heapSize / 8;
  Heap.heapMem = calloc(Heap.heapSize, 1);
  Heap.freeList = malloc(Heap.freeElems * sizeof(void*));
  if (Heap.heapMem == NULL || Heap.freeList == NULL) return -1;
  *(chunk*)Heap.heapMem = (chunk){SPARE, Heap.heapSize};
  tidy();
  return 0;
}

void freeHeap(void) {
  free(Heap.heapMem);
  free(Heap.freeList);
}

void* myMalloc(int size) {
  if (size < 1) return NULL;
  size_t want = (size + 3ul) / 4 * 4 + sizeof(chunk);
  chunk* best = NULL;
  for (unsigned i = 0; i < Heap.nFree; i++) {
    chunk* c = (chunk*)Heap.freeList[i] - 1;
    if (c->size >= want && (best == NULL || c->size < best->size)) best = c;
  }
  if (best == NULL) return NULL;
  unsigned rest = best->size - want;
  best->status = TAKEN;
  if (rest >= 32) {
    best->size = want;
    *after(best) = (chunk){SPARE, rest};
  }
  tidy();
  return best + 1;
}

void myFree(void* p) {
  for (chunk* c = Heap.heapMem; inside(c); c = after(c)) {
    if (c + 1 != p || c->status != TAKEN) continue;
    c->status = SPARE;
    tidy();
    return;
  }
  fputs("Attempt to free unallocated chunk\n", stderr);
  exit(1);
}
