/* One LIFO list whose links are 32-bit offsets from the heap's fixed address. malloc(0) gives a
 * block, and the checker gives 0 for a sound heap. */
#include <stdint.h>
#include <string.h>

#include "contracts.h"
#include "memlib.h"
#include "mm.h"

#ifdef DRIVER
#define malloc mm_malloc
#define free mm_free
#define realloc mm_realloc
#define calloc mm_calloc
#endif

#define HEAP ((char*)0x800000000)
#define LIMIT (1u << 30)

/* A block is named by the offset of its payload. */
typedef uint32_t name;
static name list;

static uint32_t* word(name at) { return (uint32_t*)(HEAP + at); }
static uint32_t size_of(name b) { return *word(b - 4) & ~7u; }
static int is_used(name b) { return *word(b - 4) & 1; }
static uint32_t size_for(size_t request) { return request <= 8 ? 16 : (request + 15) & ~7u; }

static void tag(name b, uint32_t size, int used) { *word(b - 4) = *word(b + size - 8) = size | used; }

static void unlink_block(name b) {
  name next = *word(b), previous = *word(b + 4);
  if (next) *word(next + 4) = previous;
  if (previous) {
    *word(previous) = next;
  } else {
    list = next;
  }
}

static name release(name b, uint32_t size) {
  if (!is_used(b + size)) {
    unlink_block(b + size);
    size += size_of(b + size);
  }
  if (!(*word(b - 8) & 1)) {
    size += *word(b - 8);
    b -= *word(b - 8);
    unlink_block(b);
  }
  tag(b, size, 0);
  *word(b) = list;
  *word(b + 4) = 0;
  if (list) *word(list + 4) = b;
  return list = b;
}

static void occupy(name b, uint32_t room, uint32_t size) {
  REQUIRES(size <= room);
  if (room - size < 16) size = room;
  tag(b, size, 1);
  if (size < room) release(b + size, room - size);
}

int mm_init(void) {
  list = 0;
  if (mem_sbrk(8) == (void*)-1) return -1;
  *word(0) = *word(4) = 1;
  return 0;
}

void* malloc(size_t request) {
  if (request > LIMIT) return NULL;
  uint32_t size = size_for(request);
  name b = list;
  while (b && size_of(b) < size) b = *word(b);
  if (!b) {
    char* end = mem_sbrk(size);
    if (end == (char*)-1) return NULL;
    *word(end - HEAP + size - 4) = 1;
    b = release(end - HEAP, size);
  }
  unlink_block(b);
  occupy(b, size_of(b), size);
  return HEAP + b;
}

void free(void* payload) {
  if (payload == NULL) return;
  name b = (char*)payload - HEAP;
  release(b, size_of(b));
}

void* realloc(void* payload, size_t request) {
  if (payload == NULL) return malloc(request);
  if (request == 0) {
    free(payload);
    return NULL;
  }
  if (request > LIMIT) return NULL;
  name b = (char*)payload - HEAP;
  uint32_t have = size_of(b);
  name right = b + have;
  if (have < size_for(request) && !is_used(right) && have + size_of(right) >= size_for(request)) {
    unlink_block(right);
    have += size_of(right);
  }
  if (have >= size_for(request)) {
    occupy(b, have, size_for(request));
    return payload;
  }
  void* moved = malloc(request);
  if (moved == NULL) return NULL;
  memcpy(moved, payload, have - 8);
  free(payload);
  return moved;
}

void* calloc(size_t count, size_t size) {
  if (size != 0 && count > LIMIT / size) return NULL;
  void* payload = malloc(count * size);
  if (payload != NULL) memset(payload, 0, count * size);
  return payload;
}

int mm_checkheap(int verbose) {
  for (name b = list; b; b = *word(b)) {
    if (is_used(b) || *word(b + size_of(b) - 8) != size_of(b)) return 1;
  }
  return 0;
}
