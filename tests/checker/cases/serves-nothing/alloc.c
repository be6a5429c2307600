/* BUG: init swaps the ends of its static heap, so every request is refused. */
#include <assert.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

typedef struct {
  size_t word;
} tag; /* bytes of the cell, tag included; bit 0: taken */
static char *low, *high;
static _Alignas(16) char own[65536];

static size_t span(const tag* t) { return t->word & ~(size_t)7; }
static tag* after(tag* t) { return (tag*)((char*)t + span(t)); }

int row_init(void* memory, size_t bytes) {
  high = own;
  low = high; /* BUG: high should be own + sizeof own */
  ((tag*)low)->word = (size_t)(high - low);
  return 0;
}

static void join(tag* t) {
  while ((char*)after(t) < high && !(after(t)->word & 1)) t->word += span(after(t));
}

void* row_take(size_t bytes) {
  if (!low) row_init(NULL, 0); /* starts itself, so the lab has no init */
  if (bytes > (size_t)(high - low)) return NULL;
  size_t need = sizeof(tag) + (bytes ? (bytes + 7) & ~(size_t)7 : 8);
  for (tag* t = (tag*)low; (char*)t < high; t = after(t)) {
    if (t->word & 1) continue;
    join(t);
    if (span(t) < need) continue;
    if (span(t) - need >= 16) {
      ((tag*)((char*)t + need))->word = span(t) - need;
      t->word = need;
    }
    t->word |= 1;
    return t + 1;
  }
  return NULL;
}

void row_drop(void* p) {
  if (p) ((tag*)p - 1)->word &= ~(size_t)1;
}

#ifdef DEMO /* cc -DDEMO alloc.c: exits 1 when the bug shows */
static _Alignas(64) char store[65536 + 64];
int main(void) {
  row_init(0, 0);
  return row_take(8) == NULL;
}
#endif
