/* Boundary tags, no list, next fit. malloc(0) is NULL. Like most submissions of this dialect it
 * does not expect NULL pointers or huge sizes, which the lab never passes. */
#include <string.h>

#include "memlib.h"
#include "mm.h"

team_t team = {"sample", "", "", "", ""};

#define WORD 4
#define PAIR 8
#define CHUNK 4096
#define AT(p) (*(unsigned*)(p))
#define HEAD(bp) ((char*)(bp) - WORD)
#define SIZE(bp) (AT(HEAD(bp)) & ~7u)
#define USED(bp) (AT(HEAD(bp)) & 1u)
#define NEXT(bp) ((char*)(bp) + SIZE(bp))
#define PREV(bp) ((char*)(bp) - (AT((char*)(bp) - PAIR) & ~7u))

static char* first;
static char* rover;

static void tag(char* bp, size_t size, unsigned used) {
  AT(HEAD(bp)) = size | used;
  AT(bp + size - PAIR) = size | used;
}

static char* coalesce(char* bp) {
  size_t size = SIZE(bp);
  if (!USED(NEXT(bp))) size += SIZE(NEXT(bp));
  if (!USED(PREV(bp))) {
    bp = PREV(bp);
    size += SIZE(bp);
  }
  tag(bp, size, 0);
  if (rover > bp && rover < NEXT(bp)) rover = bp;
  return bp;
}

static char* extend(size_t size) {
  char* bp = mem_sbrk(size);
  if (bp == (char*)-1) return NULL;
  tag(bp, size, 0);
  AT(HEAD(NEXT(bp))) = 1;
  return coalesce(bp);
}

static char* find_fit(size_t size) {
  char* start = rover;
  for (; SIZE(rover) > 0; rover = NEXT(rover)) {
    if (!USED(rover) && SIZE(rover) >= size) return rover;
  }
  for (rover = first; rover < start; rover = NEXT(rover)) {
    if (!USED(rover) && SIZE(rover) >= size) return rover;
  }
  return NULL;
}

static void place(char* bp, size_t size) {
  size_t rest = SIZE(bp) - size;
  if (rest < 2 * PAIR) {
    tag(bp, SIZE(bp), 1);
    return;
  }
  tag(bp, size, 1);
  tag(NEXT(bp), rest, 0);
}

int mm_init(void) {
  char* start = mem_sbrk(4 * WORD);
  if (start == (char*)-1) return -1;
  first = start + PAIR;
  tag(first, PAIR, 1);
  AT(HEAD(NEXT(first))) = 1;
  rover = first;
  return 0;
}

void* mm_malloc(size_t request) {
  size_t size = (request + PAIR + 7) & ~(size_t)7;
  char* bp;
  if (request == 0) return NULL;
  bp = find_fit(size);
  if (bp == NULL) bp = extend(size > CHUNK ? size : CHUNK);
  if (bp != NULL) place(bp, size);
  return bp;
}

void mm_free(void* bp) {
  tag(bp, SIZE(bp), 0);
  coalesce(bp);
}

void* mm_realloc(void* old, size_t request) {
  size_t kept = SIZE(old) - PAIR;
  void* fresh = mm_malloc(request);
  if (fresh == NULL) return NULL;
  if (request < kept) kept = request;
  memcpy(fresh, old, kept);
  mm_free(old);
  return fresh;
}
