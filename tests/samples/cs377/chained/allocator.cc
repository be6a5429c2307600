// Free objects are chained through their first word, and an empty page goes back to the OS.
#include <fcntl.h>
#include <stdint.h>
#include <stdio.h>
#include <sys/mman.h>

#include <new>

#include "allocator.h"

static int zero_file;
static BibopHeader *with_room[8], *full[8];

static int class_of(size_t size) {
  int index = 0;
  while ((size_t)MIN_OBJECT_SIZE << index < size) index++;
  return index;
}

static int capacity(size_t size) { return (PAGESIZE - sizeof(BibopHeader)) / size; }

static BibopHeader *page_of(void *object) {
  return (BibopHeader *)((uintptr_t)object / PAGESIZE * PAGESIZE);
}

static void push(BibopHeader *&list, BibopHeader *page) {
  page->_prev = NULL;
  page->_next = list;
  if (list) list->_prev = page;
  list = page;
}

static void pull(BibopHeader *&list, BibopHeader *page) {
  (page->_prev ? page->_prev->_next : list) = page->_next;
  if (page->_next) page->_next->_prev = page->_prev;
}

static void chain(BibopHeader *page, void *object) {
  *(FreeObject **)object = page->_freeList;
  page->_freeList = (FreeObject *)object;
  page->_available++;
}

static BibopHeader *map_page(size_t length, size_t object_size) {
  void *start = mmap(NULL, length, PROT_READ | PROT_WRITE, MAP_PRIVATE, zero_file, 0);
  if (start == MAP_FAILED) return NULL;
  BibopHeader *page = new (start) BibopHeader();
  page->_objectSize = object_size;
  return page;
}

Allocator::Allocator() { zero_file = open("/dev/zero", O_RDWR); }

void *Allocator::malloc(size_t size) {
  if (size > SIZE_MAX / 2) return NULL;
  if (size > MAX_OBJECT_SIZE) {
    BibopHeader *own = map_page(sizeof(BibopHeader) + size, size);
    return own ? own + 1 : NULL;
  }
  int index = class_of(size);
  BibopHeader *page = with_room[index];
  if (!page) {
    size = MIN_OBJECT_SIZE << index;
    page = map_page(PAGESIZE, size);
    if (!page) return NULL;
    for (int slot = 0; slot < capacity(size); slot++) chain(page, (char *)(page + 1) + slot * size);
    push(with_room[index], page);
  }
  FreeObject *object = page->_freeList;
  page->_freeList = *(FreeObject **)object;
  if (--page->_available == 0) {
    pull(with_room[index], page);
    push(full[index], page);
  }
  return object;
}

void Allocator::free(void *object) {
  if (!object) return;
  BibopHeader *page = page_of(object);
  size_t size = page->_objectSize;
  if (size > MAX_OBJECT_SIZE) {
    munmap(page, sizeof(BibopHeader) + size);
    return;
  }
  int index = class_of(size);
  if (page->_available == 0) {
    pull(full[index], page);
    push(with_room[index], page);
  }
  chain(page, object);
  if (page->_available == capacity(size)) {
    pull(with_room[index], page);
    munmap(page, PAGESIZE);
  }
}

size_t Allocator::getSize(void *object) { return page_of(object)->_objectSize; }
