// Correct, for a course whose mm_init takes an argument.
#include <assert.h>
#include <stddef.h>
#include <string.h>
#include "memlib.h"
struct span;

typedef struct Cell {
  size_t bytes;
  struct Cell* link;
} Cell;
static Cell* spare;

int mm_init(struct span** spans) {
  spare = NULL;
  return 0;
}

void* mm_malloc(size_t size) {
  if (size > (size_t)1 << 30) return NULL;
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

void mm_free(void* p) {
  if (!p) return;
  Cell* c = (Cell*)p - 1;
  c->link = spare;
  spare = c;
}
