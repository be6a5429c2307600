/* Right only with 4-byte pointers: a free block's two links share one 8-byte payload. */
#include <string.h>

#include "memlib.h"
#include "mm.h"

team_t team = {"sample", "", "", "", ""};

#define TAG(bp) (*(unsigned*)((char*)(bp) - 4))
#define LEFT_TAG(bp) (*(unsigned*)((char*)(bp) - 8))
#define SIZE(bp) (TAG(bp) & ~7u)
#define NEXT(bp) (*(char**)(bp))
#define PREV(bp) (*(char**)((char*)(bp) + 4))
#define ROUND(request) (((request) + 15) & ~7u)
#define LIMIT (1u << 30)

static char* list;

static void mark(char* bp, unsigned size, unsigned used) { TAG(bp) = LEFT_TAG(bp + size) = size | used; }

static void detach(char* bp) {
  if (NEXT(bp)) PREV(NEXT(bp)) = PREV(bp);
  if (PREV(bp)) {
    NEXT(PREV(bp)) = NEXT(bp);
  } else {
    list = NEXT(bp);
  }
}

static char* attach(char* bp, unsigned size) {
  if (!(TAG(bp + size) & 1)) {
    detach(bp + size);
    size += SIZE(bp + size);
  }
  if (!(LEFT_TAG(bp) & 1)) {
    size += LEFT_TAG(bp);
    bp -= LEFT_TAG(bp);
    detach(bp);
  }
  mark(bp, size, 0);
  NEXT(bp) = list;
  PREV(bp) = NULL;
  if (list) PREV(list) = bp;
  return list = bp;
}

static void* keep(char* bp, unsigned size) {
  unsigned rest = SIZE(bp) - size;
  mark(bp, rest < 16 ? SIZE(bp) : size, 1);
  if (rest >= 16) attach(bp + size, rest);
  return bp;
}

int mm_init(void) {
  unsigned* edges = mem_sbrk(8);
  list = NULL;
  if (edges == (void*)-1) return -1;
  edges[0] = edges[1] = 1;
  return 0;
}

void* mm_malloc(size_t request) {
  char* bp = list;
  if (request == 0 || request > LIMIT) return NULL;
  while (bp && SIZE(bp) < ROUND(request)) bp = NEXT(bp);
  if (bp == NULL) {
    bp = mem_sbrk(ROUND(request));
    if (bp == (char*)-1) return NULL;
    TAG(bp + ROUND(request)) = 1;
    bp = attach(bp, ROUND(request));
  }
  detach(bp);
  return keep(bp, ROUND(request));
}

void mm_free(void* bp) {
  if (bp) attach(bp, SIZE(bp));
}

void* mm_realloc(void* bp, size_t request) {
  void* moved;
  if (bp && request > 0 && request <= SIZE(bp) - 8) return keep(bp, ROUND(request));
  moved = mm_malloc(request);
  if (moved == NULL && request > 0) return NULL;
  if (bp && moved) memcpy(moved, bp, SIZE(bp) - 8);
  mm_free(bp);
  return moved;
}
