// Two independent mistakes.
#include "mm.h"
#include <assert.h>
#include <stddef.h>
#include <string.h>
#include "memlib.h"

#ifdef DRIVER
#define malloc mm_malloc
#define free mm_free
#define realloc mm_realloc
#define calloc mm_calloc
#endif

typedef struct Cell {
  size_t bytes;
  struct Cell* link;
} Cell;
static Cell* spare;

int mm_init(void) {
  spare = NULL;
  return 0;
}

void* malloc(size_t size) {
  // MISTAKE 1: a huge size wraps when it is rounded
  size = (size + 7) & ~(size_t)7;
  for (Cell** c = &spare; *c; c = &(*c)->link)
    if ((*c)->bytes >= size) {
      Cell* hit = *c;
      *c = hit->link;
      return hit + 1;
    }
  Cell* c = mem_sbrk((int)(size + sizeof(Cell)));
  if (c == (void*)-1) return NULL;
  c->bytes = size;
  return c + 1;
}

void free(void* p) {
  if (!p) return;
  Cell* c = (Cell*)p - 1;
  c->link = spare;
  spare = c;
}

void* calloc(size_t count, size_t each) {
  void* p = malloc(count * each);  // MISTAKE 2: the product may wrap
  return p ? memset(p, 0, count * each) : NULL;
}
