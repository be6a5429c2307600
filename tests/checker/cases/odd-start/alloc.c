/* BUG: init aligns the start, and keeps the whole length. */
#include <assert.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

typedef struct {
  size_t word;
} tag; /* bytes of the cell, tag included; bit 0: taken */
static char *low, *high;

static size_t span(const tag* t) { return t->word & ~(size_t)7; }
static tag* after(tag* t) { return (tag*)((char*)t + span(t)); }

int row_init(void* memory, size_t bytes) {
  low = (char*)(((uintptr_t)memory + 7) & ~(uintptr_t)7);
  high = low + (bytes & ~(size_t)7); /* BUG */
  ((tag*)low)->word = (size_t)(high - low);
  return 0;
}

static void join(tag* t) {
  while ((char*)after(t) < high && !(after(t)->word & 1)) t->word += span(after(t));
}

void* row_take(size_t bytes) {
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
