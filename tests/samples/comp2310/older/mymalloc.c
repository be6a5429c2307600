/* An older year: no walk, first fit, and arenas of 4 MiB. */
#include "mymalloc.h"

#include <sys/mman.h>

/* Each block is [tag][payload][tag], where a tag is the size, plus 1 if it is in use. */
typedef struct Hole {
  size_t tag;
  struct Hole *next, *prev;
} Hole;

#define TAGS (2 * sizeof(size_t))
#define LEAST (sizeof(Hole) + sizeof(size_t))

const size_t kMaxAllocationSize = (16ull << 20) - TAGS;

static Hole holes = {0, &holes, &holes};

static size_t *stamp(void *block, size_t size, int used) {
  size_t *words = block;
  words[0] = words[size / sizeof(size_t) - 1] = size + used;
  return words;
}

static void add_hole(void *block, size_t size) {
  Hole *hole = (Hole *)stamp(block, size, 0);
  hole->prev = &holes;
  hole->next = holes.next;
  holes.next = hole->next->prev = hole;
}

static size_t fill_hole(Hole *hole) {
  hole->prev->next = hole->next;
  hole->next->prev = hole->prev;
  return hole->tag;
}

static int add_arena(size_t size) {
  size_t length = (size + TAGS + ARENA_SIZE - 1) / ARENA_SIZE * ARENA_SIZE;
  size_t *words = mmap(NULL, length, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  if (words == MAP_FAILED) return 0;
  words[0] = words[length / sizeof(size_t) - 1] = 1;
  add_hole(words + 1, length - TAGS);
  return 1;
}

void *my_malloc(size_t request) {
  if (request == 0 || request > kMaxAllocationSize) return NULL;
  size_t size = (request + 7) / 8 * 8 + TAGS;
  if (size < LEAST) size = LEAST;
  Hole *hole = holes.next;
  while (hole != &holes && hole->tag < size) hole = hole->next;
  if (hole == &holes) return add_arena(size) ? my_malloc(request) : NULL;
  size_t rest = fill_hole(hole) - size;
  if (rest < LEAST) return stamp(hole, size + rest, 1) + 1;
  add_hole(hole, rest);
  return stamp((char *)hole + rest, size, 1) + 1;
}

void my_free(void *payload) {
  if (!payload) return;
  size_t *tag = (size_t *)payload - 1;
  char *start = (char *)tag;
  size_t size = *tag - 1;
  Hole *right = (Hole *)(start + size);
  if (right->tag % 2 == 0) size += fill_hole(right);
  if (tag[-1] % 2 == 0) {
    start -= tag[-1];
    size += fill_hole((Hole *)start);
  }
  add_hole(start, size);
}
