/* The other reading of each open point, under another year's names: best fit, new members at the
 * tail, and all the arenas that a request needs at once. */
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "myMalloc.h"

#define TAG ALLOC_HEADER_SIZE
#define MOVE(pointer, bytes) ((header *)((char *)(pointer) + (bytes)))

header freelistSentinels[N_LISTS];
header *osChunkList[MAX_OS_CHUNKS];
size_t numOsChunks;

static char *heap_end;

static void file_block(header *block, size_t size) {
  size_t words = (size - TAG) / 8;
  header *list = freelistSentinels + (words > N_LISTS ? N_LISTS : words) - 1;
  set_block_object_size_and_state(block, size, UNALLOCATED);
  MOVE(block, size)->object_left_size = size;
  block->prev = list->prev;
  block->next = list;
  list->prev = list->prev->next = block;
}

static size_t claim(header *block) {
  if (get_object_state(block) != UNALLOCATED) return 0;
  block->next->prev = block->prev;
  block->prev->next = block->next;
  return get_object_size(block);
}

static void merge(header *block, size_t size) {
  size_t above = claim(MOVE(block, size));
  size_t below = claim(MOVE(block, -block->object_left_size));
  file_block(MOVE(block, -below), below + size + above);
}

static void grow(size_t size) {
  size_t length = (size + 2 * TAG + ARENA_SIZE - 1) / ARENA_SIZE * ARENA_SIZE;
  char *start = sbrk(length);
  int joins = start == heap_end;
  heap_end = start + length;
  set_block_object_size_and_state(MOVE(heap_end, -TAG), TAG, FENCEPOST);
  if (joins) return merge(MOVE(start, -TAG), length);
  set_block_object_size_and_state((header *)start, TAG, FENCEPOST);
  MOVE(start, TAG)->object_left_size = TAG;
  if (numOsChunks < MAX_OS_CHUNKS) osChunkList[numOsChunks++] = (header *)start;
  merge(MOVE(start, TAG), length - 2 * TAG);
}

__attribute__((constructor)) static void init(void) {
  for (header *list = freelistSentinels; list < freelistSentinels + N_LISTS; list++) {
    list->next = list->prev = list;
  }
  grow(1);
}

void *my_malloc(size_t request) {
  if (request == 0) return NULL;
  size_t size = TAG + (request < 16 ? 16 : (request + 7) & ~(size_t)7);
  header *best = NULL;
  for (header *list = freelistSentinels; !best && list < freelistSentinels + N_LISTS; list++) {
    for (header *block = list->next; block != list; block = block->next) {
      size_t has = get_object_size(block);
      if (has >= size && (!best || has <= get_object_size(best))) best = block;
    }
  }
  if (!best) return grow(size), my_malloc(request);
  size_t whole = claim(best);
  if (whole - size < sizeof(header)) size = whole;
  if (size < whole) file_block(best, whole - size);
  header *given = MOVE(best, whole - size);
  set_block_object_size_and_state(given, size, ALLOCATED);
  MOVE(given, size)->object_left_size = size;
  return given->data;
}

void my_free(void *payload) {
  if (!payload) return;
  header *block = MOVE(payload, -TAG);
  if (get_object_state(block) != ALLOCATED) {
    puts("Double Free Detected");
    exit(1);
  }
  set_object_state(block, UNALLOCATED);
  merge(block, get_object_size(block));
}
