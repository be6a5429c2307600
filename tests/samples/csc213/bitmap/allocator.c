/* The other reading of each open point: a large header with a map of the objects in use, the
 * lowest free object first, and empty pages and large blocks given back to the OS. */
#include <stdint.h>
#include <stdlib.h>
#include <sys/mman.h>

#define PAGE_SIZE 4096
#define CLASSES 8

/* Starts every mapping. A large block is a mapping with one object. */
typedef struct mapping {
  struct mapping* next;
  size_t length;
  size_t object_size;
  size_t live;
  uint64_t used[4];
} mapping_t;

static mapping_t* lists[CLASSES + 1]; /* The last is for large blocks. */

static mapping_t* add_mapping(mapping_t** list, size_t length, size_t object_size) {
  mapping_t* mapping =
      mmap(NULL, length, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  if (mapping == MAP_FAILED) return NULL;
  mapping->length = length;
  mapping->object_size = object_size;
  mapping->next = *list;
  *list = mapping;
  return mapping;
}

static size_t first_slot(size_t size) { return (sizeof(mapping_t) + size - 1) / size; }

static void* take_object(mapping_t** list, size_t size) {
  mapping_t* page = *list;
  while (page && page->live == PAGE_SIZE / size - first_slot(size)) page = page->next;
  if (!page) page = add_mapping(list, PAGE_SIZE, size);
  if (!page) return NULL;
  size_t slot = first_slot(size);
  while (page->used[slot / 64] >> slot % 64 & 1) slot++;
  page->used[slot / 64] |= (uint64_t)1 << slot % 64;
  page->live++;
  return (char*)page + slot * size;
}

void* xxmalloc(size_t size) {
  for (int index = 0; index < CLASSES; index++) {
    size_t object_size = (size_t)16 << index;
    if (size <= object_size) return take_object(&lists[index], object_size);
  }
  if (size > PTRDIFF_MAX) return NULL;
  mapping_t* large = add_mapping(&lists[CLASSES], sizeof(mapping_t) + size, size);
  if (!large) return NULL;
  large->live = 1;
  return large + 1;
}

static mapping_t** link_to(void* pointer) {
  for (int index = 0; index <= CLASSES; index++) {
    for (mapping_t** link = &lists[index]; *link; link = &(*link)->next) {
      if ((uintptr_t)pointer - (uintptr_t)*link < (*link)->length) return link;
    }
  }
  return NULL;
}

size_t xxmalloc_usable_size(void* pointer) {
  mapping_t** link = link_to(pointer);
  return link ? (*link)->object_size : 0;
}

void xxfree(void* pointer) {
  mapping_t** link = link_to(pointer);
  if (!link) return;
  mapping_t* mapping = *link;
  mapping->live--;
  if (mapping->live == 0) {
    *link = mapping->next;
    munmap(mapping, mapping->length);
  } else {
    size_t slot = ((char*)pointer - (char*)mapping) / mapping->object_size;
    mapping->used[slot / 64] &= ~((uint64_t)1 << slot % 64);
  }
}
