/* The other reading of a collector: calls of its own, no walk, an index in the heap, recursion, and
 * a pointer just past a payload that still holds it. */
#include "mygc.h"

typedef struct Record {
  struct Record *next;
  char *payload;
  size_t size;
  int marked;
} Record;

#include "mymalloc.c"

static Record *records;
static void *start_of_stack;

void set_start_of_stack(void *start) { start_of_stack = start; }
void *get_end_of_stack(void) { return __builtin_frame_address(1); }

void *my_malloc_gc(size_t size) {
  char *payload = my_malloc(size);
  Record *record = payload ? my_malloc(sizeof(Record)) : NULL;
  if (!record) {
    my_free(payload);
    return NULL;
  }
  *record = (Record){records, payload, size, 0};
  records = record;
  return payload;
}

static void forget(Record **link) {
  Record *record = *link;
  *link = record->next;
  my_free(record->payload);
  my_free(record);
}

void my_free_gc(void *payload) {
  Record **link = &records;
  while (*link && (*link)->payload != payload) link = &(*link)->next;
  if (*link) forget(link);
}

static void mark_from(char **word, char *end) {
  for (; (char *)(word + 1) <= end; word++) {
    for (Record *record = records; record; record = record->next) {
      if (record->marked || *word < record->payload || *word > record->payload + record->size) continue;
      record->marked = 1;
      mark_from((char **)record->payload, record->payload + record->size);
    }
  }
}

void my_gc(void) {
  mark_from(get_end_of_stack(), start_of_stack);
  for (Record **link = &records; *link;) {
    if ((*link)->marked) {
      (*link)->marked = 0;
      link = &(*link)->next;
    } else {
      forget(link);
    }
  }
}
