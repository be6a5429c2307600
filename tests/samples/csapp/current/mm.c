/* Segregated lists, 16-byte alignment, and a pointer to the last block in place of an epilogue. */
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "memlib.h"
#include "mm.h"

#ifdef DRIVER
#define malloc mm_malloc
#define free mm_free
#define realloc mm_realloc
#define calloc mm_calloc
#define memset mem_memset
#define memcpy mem_memcpy
#endif

typedef struct block {
  uint32_t size, left_size;
  uint32_t used, has_right;
  union {
    struct {
      struct block *next, *previous;
    };
    char payload[0];
  };
} block_t;

enum { HEADER = offsetof(block_t, payload), CLASSES = 8, LIMIT = 1 << 30 };

static block_t* lists[CLASSES];
static block_t* last;

static block_t** list_for(size_t size) {
  int index = 0;
  while (index < CLASSES - 1 && size > (32u << index)) index++;
  return &lists[index];
}

static block_t* right_of(block_t* b) { return (block_t*)(b->payload + b->size - HEADER); }

static void take(block_t* b) {
  if (b->next) b->next->previous = b->previous;
  *(b->previous ? &b->previous->next : list_for(b->size)) = b->next;
  b->used = true;
}

static void merge(block_t* b, block_t* right) {
  b->size += right->size;
  b->has_right = right->has_right;
  if (b->has_right) right_of(b)->left_size = b->size;
  if (right == last) last = b;
}

static block_t* give(block_t* b) {
  block_t* left = (block_t*)((char*)b - b->left_size);
  if (b->has_right && !right_of(b)->used) {
    take(right_of(b));
    merge(b, right_of(b));
  }
  if (left != b && !left->used) {
    take(left);
    merge(left, b);
    b = left;
  }
  b->used = false;
  b->previous = NULL;
  b->next = *list_for(b->size);
  if (b->next) b->next->previous = b;
  return *list_for(b->size) = b;
}

static void split(block_t* b, uint32_t size) {
  if (b->size - size < sizeof(block_t)) return;
  block_t* rest = (block_t*)((char*)b + size);
  *rest = (block_t){b->size - size, size, true, b->has_right};
  if (rest->has_right) {
    right_of(rest)->left_size = rest->size;
  } else {
    last = rest;
  }
  b->size = size;
  b->has_right = true;
  give(rest);
}

static block_t* find(uint32_t size) {
  for (block_t** list = list_for(size); list < lists + CLASSES; list++) {
    for (block_t* b = *list; b; b = b->next) {
      if (b->size >= size) return b;
    }
  }
  block_t* b = mem_sbrk(size);
  if (b == (void*)-1) return NULL;
  *b = (block_t){size, last ? (char*)b - (char*)last : 0, true, false};
  if (last) last->has_right = true;
  last = b;
  return give(b);
}

bool mm_init(void) {
  for (int index = 0; index < CLASSES; index++) lists[index] = NULL;
  last = NULL;
  return true;
}

void* malloc(size_t request) {
  if (request == 0 || request > LIMIT) return NULL;
  uint32_t size = (request + HEADER + 15) & ~15u;
  block_t* b = find(size);
  if (b == NULL) return NULL;
  take(b);
  split(b, size);
  return b->payload;
}

void free(void* payload) {
  if (payload) give((block_t*)((char*)payload - HEADER));
}

void* realloc(void* payload, size_t request) {
  void* moved = malloc(request);
  if (payload == NULL || (moved == NULL && request != 0)) return moved;
  size_t room = ((block_t*)((char*)payload - HEADER))->size - HEADER;
  if (moved) memcpy(moved, payload, room < request ? room : request);
  free(payload);
  return moved;
}

void* calloc(size_t count, size_t size) {
  if (size != 0 && count > LIMIT / size) return NULL;
  void* payload = malloc(count * size);
  return payload ? memset(payload, 0, count * size) : NULL;
}

bool mm_checkheap(int line) { return last == NULL || !last->has_right; }
