#include <assert.h>
#include <stdbool.h>
#include <stdint.h>
#include <string.h>

#include "memlib.h"
#include "mm.h"

/* Blocks: a 4-byte tag, the payload, the same tag again. Bit 0 means in use. */
typedef uint32_t tag;
static char* first;

static tag* head(char* p) { return (tag*)p - 1; }
static tag span(char* p) { return *head(p) & ~7u; }
static int busy(char* p) { return *head(p) & 1; }
static void stamp(char* p, tag bytes, int used) {
  *head(p) = bytes | used;
  *(tag*)(p + bytes - 8) = bytes | used;
}
static char* before(char* p) {
  tag bytes = ((tag*)p)[-2] & ~7u;
  return p - bytes;
}

static char* join(char* p) {
  char* right = p + span(p);
  char* left = before(p);
  if (!busy(right)) stamp(p, span(p) + span(right), 0);
  if (left == p || busy(left)) return p;
  stamp(left, span(left) + span(p), 0);
  return left;
}

static char* grow(tag bytes) {
  char* p = mem_sbrk(bytes);
  if (p == (char*)-1) return NULL;
  stamp(p, bytes, 0);
  *head(p + bytes) = 1;
  return join(p);
}

bool mm_init(void) {
  tag* start = mem_sbrk(16);
  if (start == (tag*)-1) return false;
  start[2] = 0;
  first = (char*)(start + 4);
  return grow(256) != NULL;
}

void* mm_malloc(size_t n) {
  if (n == 0 || n > (1u << 30)) return NULL;
  tag want = (n + 23) & ~15u;
  char* p = first;
  while (span(p) != 0 && (busy(p) || span(p) < want)) p += span(p);
  if (span(p) == 0 && (p = grow(want)) == NULL) return NULL;
  tag rest = span(p) - want;
  stamp(p, rest < 16 ? span(p) : want, 1);
  if (rest >= 16) stamp(p + want, rest, 0);
  return p;
}

void mm_free(void* p) {
  if (p == NULL) return;
  stamp(p, span(p), 0);
  join(p);
}

/* In the course, a function like this comes with the starter file, and the driver never calls it.
 */
void* mm_calloc(size_t count, size_t each) {
  size_t total = count * each;
  if (total / count != each) return NULL;
  void* p = mm_malloc(total);
  return p == NULL ? NULL : memset(p, 0, total);
}
