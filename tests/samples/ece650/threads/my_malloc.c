/* The thread-safe project. bf_malloc and bf_free are only helpers here. Every block is on a list in
 * address order, requests round up to a power of two, and a free top goes back to the OS. */
#include <pthread.h>
#include <stdint.h>
#include <unistd.h>

typedef struct block {
  size_t size; /* Of the payload. */
  struct block* next;
  int is_free;
} block_t;

static pthread_mutex_t list_lock = PTHREAD_MUTEX_INITIALIZER;
static pthread_mutex_t break_lock = PTHREAD_MUTEX_INITIALIZER;
static block_t* shared_list;
static __thread block_t* own_list;

static char* end_of(block_t* block) { return (char*)(block + 1) + block->size; }

static block_t* grow(size_t size) {
  pthread_mutex_lock(&break_lock);
  block_t* block = sbrk(sizeof(block_t) + size);
  pthread_mutex_unlock(&break_lock);
  if (block == (void*)-1) return NULL;
  block->size = size;
  block->next = NULL;
  return block;
}

static void split(block_t* block, size_t size) {
  if (block->size < size + 2 * sizeof(block_t)) return;
  block_t* rest = (block_t*)((char*)(block + 1) + size);
  rest->size = block->size - size - sizeof(block_t);
  rest->next = block->next;
  rest->is_free = 1;
  block->size = size;
  block->next = rest;
}

void* bf_malloc(size_t request, block_t** link) {
  if (request > PTRDIFF_MAX / 2) return NULL;
  size_t size = 8;
  while (size < request) size *= 2;
  block_t* best = NULL;
  for (; *link; link = &(*link)->next) {
    block_t* block = *link;
    if (block->is_free && block->size >= size && (!best || block->size < best->size)) best = block;
  }
  if (best) {
    split(best, size);
  } else {
    best = *link = grow(size);
    if (!best) return NULL;
  }
  best->is_free = 0;
  return best + 1;
}

static void trim(block_t** link) {
  pthread_mutex_lock(&break_lock);
  if (end_of(*link) == sbrk(0)) {
    brk(*link);
    *link = NULL;
  }
  pthread_mutex_unlock(&break_lock);
}

void bf_free(void* payload, block_t** link) {
  if (!payload) return;
  ((block_t*)payload - 1)->is_free = 1;
  while (*link) {
    block_t* block = *link;
    block_t* next = block->next;
    if (block->is_free && end_of(block) == (char*)next && next->is_free) {
      block->size += sizeof(block_t) + next->size;
      block->next = next->next;
    } else if (block->is_free && !next) {
      trim(link);
      return;
    } else {
      link = &block->next;
    }
  }
}

void* ts_malloc_lock(size_t size) {
  pthread_mutex_lock(&list_lock);
  void* payload = bf_malloc(size, &shared_list);
  pthread_mutex_unlock(&list_lock);
  return payload;
}

void ts_free_lock(void* payload) {
  pthread_mutex_lock(&list_lock);
  bf_free(payload, &shared_list);
  pthread_mutex_unlock(&list_lock);
}

void* ts_malloc_nolock(size_t size) { return bf_malloc(size, &own_list); }
void ts_free_nolock(void* payload) { bf_free(payload, &own_list); }
