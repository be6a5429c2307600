/* One free list a class. A magic number tells a page from a large block, which is never freed. */
#include <stdint.h>
#include <stdlib.h>
#include <sys/mman.h>

#define PAGE_SIZE 4096
#define SMALLEST 16
#define LARGEST 2048
#define MAGIC 0x51c3b1b09a6e7d21

typedef struct {
  uint64_t magic;
  size_t object_size;
} page_t;

typedef struct object {
  struct object* next;
} object_t;

static object_t* free_lists[8];

static void* map(size_t size) {
  void* start = mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  return start == MAP_FAILED ? NULL : start;
}

static int class_of(size_t size) {
  int index = 0;
  while ((size_t)SMALLEST << index < size) index++;
  return index;
}

static void push(int index, void* address) {
  object_t* object = address;
  object->next = free_lists[index];
  free_lists[index] = object;
}

static void add_page(int index) {
  page_t* page = map(PAGE_SIZE);
  if (!page) return;
  size_t size = SMALLEST << index;
  page->magic = MAGIC;
  page->object_size = size;
  for (size_t offset = size; offset < PAGE_SIZE; offset += size) push(index, (char*)page + offset);
}

void* xxmalloc(size_t size) {
  if (size > LARGEST) return map(size);
  int index = class_of(size);
  if (!free_lists[index]) add_page(index);
  object_t* object = free_lists[index];
  if (object) free_lists[index] = object->next;
  return object;
}

size_t xxmalloc_usable_size(void* pointer) {
  if (!pointer) return 0;
  page_t* page = (page_t*)((char*)pointer - (uintptr_t)pointer % PAGE_SIZE);
  return page->magic == MAGIC ? page->object_size : 0;
}

void xxfree(void* pointer) {
  size_t size = xxmalloc_usable_size(pointer);
  if (size == 0) return;
  push(class_of(size), (char*)pointer - (uintptr_t)pointer % size);
}
