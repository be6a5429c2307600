/* The other reading of each point that older years leave open: the highest of equal fits, no split
 * for a rest of exactly 32, and NULL ignored. It lists the free chunks afresh after every call. */
#include "myHeap.h"

#include <stdio.h>
#include <stdlib.h>

#define ALLOC 0x55555555
#define FREE 0xAAAAAAAA

typedef struct {
  unsigned status;
  unsigned size;
} header;

static struct {
  void *heapMem;
  unsigned heapSize;
  void **freeList;
  unsigned freeElems;
  unsigned nFree;
} Heap;

static header *after(header *chunk) {
  char *next = (char *)chunk + chunk->size;
  return next < (char *)Heap.heapMem + Heap.heapSize ? (header *)next : NULL;
}

static void tidy(void) {
  Heap.nFree = 0;
  for (header *chunk = Heap.heapMem; chunk; chunk = after(chunk)) {
    if (chunk->status != FREE) continue;
    while (after(chunk) && after(chunk)->status == FREE) chunk->size += after(chunk)->size;
    Heap.freeList[Heap.nFree++] = chunk;
  }
}

int initHeap(int size) {
  Heap.heapSize = size < 4096 ? 4096 : (size + 3u) & ~3u;
  Heap.freeElems = Heap.heapSize / 32;
  Heap.freeList = calloc(Heap.freeElems, sizeof(void *));
  Heap.heapMem = calloc(1, Heap.heapSize);
  if (!Heap.heapMem || !Heap.freeList) return -1;
  *(header *)Heap.heapMem = (header){FREE, Heap.heapSize};
  tidy();
  return 0;
}

void *myMalloc(int request) {
  if (request < 1) return NULL;
  unsigned size = sizeof(header) + ((request + 3u) & ~3u);
  header *best = NULL;
  for (unsigned index = 0; index < Heap.nFree; index++) {
    header *chunk = Heap.freeList[index];
    if (chunk->size >= size && (!best || chunk->size <= best->size)) best = chunk;
  }
  if (!best) return NULL;
  if (best->size > size + 32) {
    *(header *)((char *)best + size) = (header){FREE, best->size - size};
    best->size = size;
  }
  best->status = ALLOC;
  tidy();
  return best + 1;
}

void myFree(void *payload) {
  if (!payload) return;
  header *chunk = Heap.heapMem;
  while (chunk && chunk + 1 != payload) chunk = after(chunk);
  if (!chunk || chunk->status != ALLOC) {
    fputs("Attempt to free unallocated chunk\n", stderr);
    exit(EXIT_FAILURE);
  }
  chunk->status = FREE;
  tidy();
}

void freeHeap(void) {
  free(Heap.freeList);
  free(Heap.heapMem);
}
