/* A CS:APP malloc-lab submission: first fit over one list of free blocks.
 *
 *   [ size, flags | left neighbour | payload, or the list's links while free ]
 *
 * There are no footers and no sentinel blocks. A flag marks the last block of the heap. */
#include "mm.h"

#include <limits.h>
#include <stddef.h>
#include <string.h>

#include "memlib.h"

typedef struct block {
  size_t size_and_flags;
  struct block* left;
  struct block* next_free;
  struct block* previous_free;
} block;

enum { ALIGNMENT = 8, IS_FREE = 1, IS_LAST = 2, FLAGS = IS_FREE | IS_LAST };

#define HEADER_BYTES offsetof(block, next_free)
#define LARGEST_REQUEST (INT_MAX - sizeof(block) - ALIGNMENT) /* mem_sbrk takes an int. */

static block* free_list;
static block* last_block;

static size_t size_of(const block* b) { return b->size_and_flags & ~(size_t)FLAGS; }
static int has(const block* b, int flag) { return b != NULL && (b->size_and_flags & flag) != 0; }
static block* right_of(block* b) {
  return has(b, IS_LAST) ? NULL : (block*)((char*)b + size_of(b));
}
static block* block_of(void* payload) { return (block*)((char*)payload - HEADER_BYTES); }

static size_t block_size_for(size_t request) {
  const size_t size = (request + HEADER_BYTES + ALIGNMENT - 1) & ~(size_t)(ALIGNMENT - 1);
  return size < sizeof(block) ? sizeof(block) : size;
}

static void list_push(block* b) {
  b->size_and_flags |= IS_FREE;
  b->previous_free = NULL;
  b->next_free = free_list;
  if (free_list != NULL) free_list->previous_free = b;
  free_list = b;
}

static void list_remove(block* b) {
  b->size_and_flags &= ~(size_t)IS_FREE;
  if (b->next_free != NULL) b->next_free->previous_free = b->previous_free;
  if (b->previous_free != NULL) {
    b->previous_free->next_free = b->next_free;
  } else {
    free_list = b->next_free;
  }
}

/* [ b | right ]  ->  [ b         ] */
static void absorb_right(block* b) {
  block* right = right_of(b);
  b->size_and_flags += size_of(right);
  if (has(right, IS_LAST)) {
    b->size_and_flags |= IS_LAST;
    last_block = b;
  } else {
    right_of(b)->left = b;
  }
}

/* Frees the block, merged with its free neighbours. */
static block* release(block* b) {
  if (has(right_of(b), IS_FREE)) {
    list_remove(right_of(b));
    absorb_right(b);
  }
  if (has(b->left, IS_FREE)) {
    b = b->left;
    list_remove(b);
    absorb_right(b);
  }
  list_push(b);
  return b;
}

/* [ b             ]  ->  [ b | free rest ] */
static void trim(block* b, size_t size) {
  if (size_of(b) - size < sizeof(block)) return;
  block* rest = (block*)((char*)b + size);
  rest->size_and_flags = b->size_and_flags - size;
  rest->left = b;
  b->size_and_flags = size;
  if (has(rest, IS_LAST)) {
    last_block = rest;
  } else {
    right_of(rest)->left = rest;
  }
  release(rest);
}

static block* grow_heap(size_t size) {
  block* fresh = mem_sbrk((int)size);
  if (fresh == (void*)-1) return NULL;
  if (last_block != NULL) last_block->size_and_flags &= ~(size_t)IS_LAST;
  fresh->size_and_flags = size | IS_LAST;
  fresh->left = last_block;
  last_block = fresh;
  return release(fresh);
}

int mm_init(void) {
  free_list = NULL;
  last_block = NULL;
  return 0;
}

void* mm_malloc(size_t request) {
  if (request == 0 || request > LARGEST_REQUEST) return NULL;
  const size_t size = block_size_for(request);
  block* b = free_list;
  while (b != NULL && size_of(b) < size) b = b->next_free;
  if (b == NULL) b = grow_heap(size);
  if (b == NULL) return NULL;
  list_remove(b);
  trim(b, size);
  return (char*)b + HEADER_BYTES;
}

void mm_free(void* payload) {
  if (payload != NULL) release(block_of(payload));
}

void* mm_realloc(void* payload, size_t request) {
  if (payload == NULL) return mm_malloc(request);
  if (request == 0) {
    mm_free(payload);
    return NULL;
  }
  block* b = block_of(payload);
  const size_t room = size_of(b) - HEADER_BYTES;
  if (request <= room) {
    trim(b, block_size_for(request));
    return payload;
  }
  void* moved = mm_malloc(request);
  if (moved == NULL) return NULL;
  memcpy(moved, payload, room);
  mm_free(payload);
  return moved;
}
