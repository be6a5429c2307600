/* Power-of-two classes that never merge. The nested function is GCC's alone; realloc is a stub. */
#include "memlib.h"
#include "mm.h"

#define CLASSES 28

struct slot {
  union {
    struct slot* next;
    long long class;
  };
};

static struct slot* lists[CLASSES];

int mm_init(void) {
  int class;
  for (class = 0; class < CLASSES; class++) lists[class] = NULL;
  return 0;
}

void* mm_malloc(size_t request) {
  size_t room(int class) { return (size_t)8 << class; }
  struct slot* slot;
  int class = 0;
  while (class < CLASSES && room(class) < request) class++;
  if (class == CLASSES) return NULL;
  slot = lists[class];
  if (slot != NULL) {
    lists[class] = slot->next;
  } else if ((slot = mem_sbrk(sizeof *slot + room(class))) == (void*)-1) {
    return NULL;
  }
  slot->class = class;
  return slot + 1;
}

void mm_free(void* payload) {
  struct slot* slot = (struct slot*)payload - 1;
  int class;
  if (payload == NULL) return;
  class = slot->class;
  slot->next = lists[class];
  lists[class] = slot;
}

void* mm_realloc(void* payload, size_t request) { return NULL; }
