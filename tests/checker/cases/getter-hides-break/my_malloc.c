// Two independent mistakes.
#include <stddef.h>
#include <unistd.h>

typedef struct Piece {
  size_t bytes;
  struct Piece* link;
} Piece;             // bytes: the payload
static Piece* idle;  // by ascending address
static char* top;
static unsigned long totals_store, *totals;

static char* end_of(Piece* p) { return (char*)(p + 1) + p->bytes; }

void* bf_malloc(size_t size) {
  if (size == 0 || size > (size_t)1 << 40) return NULL;
  Piece** pick = NULL;
  for (Piece** p = &idle; *p; p = &(*p)->link)
    if ((*p)->bytes >= size && (!pick || (*p)->bytes < (*pick)->bytes)) pick = p;
  Piece* p;
  if (!pick) {
    char* fresh = sbrk(sizeof(Piece) + size);
    if (fresh == (void*)-1) return NULL;
    if (!top) top = fresh;
    p = (Piece*)top;  // MISTAKE 1: assumes that nobody else moves the break
    top += sizeof(Piece) + size;
    totals = &totals_store;
    p->bytes = size;
  } else if ((*pick)->bytes >= size + sizeof(Piece)) {
    (*pick)->bytes -= size + sizeof(Piece);
    p = (Piece*)end_of(*pick);
    p->bytes = size;
  } else {
    p = *pick;
    *pick = p->link;
  }
  return p + 1;
}

void bf_free(void* payload) {
  if (!payload) return;
  Piece *p = (Piece*)payload - 1, *below = NULL, **slot = &idle;
  for (; *slot && *slot < p; slot = &below->link) below = *slot;
  p->link = *slot;
  *slot = p;
  if (end_of(p) == (char*)p->link)
    *p = (Piece){p->bytes + sizeof(Piece) + p->link->bytes, p->link->link};
  if (below && end_of(below) == (char*)p)
    *below = (Piece){below->bytes + sizeof(Piece) + p->bytes, p->link};
}

unsigned long get_total_free_size(void) {
  *totals = 0;  // MISTAKE 2: NULL before the first malloc
  for (Piece* p = idle; p; p = p->link) *totals += sizeof(Piece) + p->bytes;
  return *totals;
}
