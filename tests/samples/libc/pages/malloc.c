#include <errno.h>
#include <stdint.h>
#include <string.h>
#include <sys/mman.h>

#include "pages.h"

void* slots[CLASSES];

int class_of(size_t room) {
  int index = 0;
  while ((32u << index) < room) index++;
  return index;
}

static char* map(size_t bytes) {
  void* start = mmap(NULL, bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  return start == MAP_FAILED ? NULL : start;
}

static char* take_slot(int index) {
  char* page = slots[index] == NULL ? map(PAGE) : NULL;
  for (size_t at = 0; page != NULL && at < PAGE; at += 32u << index) {
    *(void**)(page + at) = slots[index];
    slots[index] = page + at;
  }
  char* slot = slots[index];
  if (slot != NULL) slots[index] = *(void**)slot;
  return slot;
}

void* aligned_alloc(size_t alignment, size_t request) {
  if (alignment < sizeof(prefix)) alignment = sizeof(prefix);
  if (request > PTRDIFF_MAX / 2 || alignment > PTRDIFF_MAX / 2) {
    errno = ENOMEM;
    return NULL;
  }
  size_t room = alignment + (request ? request : 1);
  room = room > LARGEST_SLOT ? (room + PAGE - 1) / PAGE * PAGE : 32u << class_of(room);
  char* slot = room > LARGEST_SLOT ? map(room) : take_slot(class_of(room));
  if (slot == NULL) return NULL;
  size_t offset = alignment - (uintptr_t)slot % alignment;
  ((prefix*)(slot + offset))[-1] = (prefix){room, offset};
  return slot + offset;
}

void* malloc(size_t request) { return aligned_alloc(1, request); }

size_t malloc_usable_size(void* payload) {
  return payload ? ((prefix*)payload)[-1].room - ((prefix*)payload)[-1].offset : 0;
}

void* realloc(void* payload, size_t request) {
  size_t have = malloc_usable_size(payload);
  void* moved = malloc(request);
  if (moved == NULL || payload == NULL) return moved;
  memcpy(moved, payload, have < request ? have : request);
  free(payload);
  return moved;
}
