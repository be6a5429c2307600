// The other reading of each open point: a flag for each object after the header, objects aligned to
// their size, `_available` not kept, large mappings rounded to pages, and empty pages kept.
#include <fcntl.h>
#include <stdlib.h>
#include <sys/mman.h>

#include "allocator.h"

static const int kZeroFile = open("/dev/zero", O_RDWR);
static BibopHeader *open_pages[MAX_OBJECT_SIZE + 1];

static BibopHeader *header(void *object) { return (BibopHeader *)((size_t)object & -(size_t)PAGESIZE); }

static BibopHeader *fresh(size_t pages, size_t size) {
  BibopHeader *page = (BibopHeader *)mmap(0, pages * PAGESIZE, PROT_READ | PROT_WRITE, MAP_PRIVATE, kZeroFile, 0);
  if (page == MAP_FAILED) return 0;
  page->_objectSize = size;
  page->_freeList = (FreeObject *)(page + 1);
  return page;
}

// The first slot from `slot` on that is free, or 0. The first slots hold the header and the flags.
static size_t free_slot(BibopHeader *page, size_t slot) {
  size_t size = page->_objectSize, slots = PAGESIZE / size;
  while (slot < slots && (slot * size < sizeof(BibopHeader) + slots || page->_freeList[slot])) slot++;
  return slot < slots ? slot : 0;
}

Allocator::Allocator() {}

void *Allocator::malloc(size_t request) {
  if (request == 0 || request > (size_t)-1 / 4) return 0;
  if (request > MAX_OBJECT_SIZE) {
    size_t pages = (request + sizeof(BibopHeader) + PAGESIZE - 1) / PAGESIZE;
    BibopHeader *own = fresh(pages, pages * PAGESIZE - sizeof(BibopHeader));
    return own ? own + 1 : 0;
  }
  size_t size = MIN_OBJECT_SIZE;
  while (size < request) size *= 2;
  if (!open_pages[size]) open_pages[size] = fresh(1, size);
  BibopHeader *page = open_pages[size];
  if (!page) return 0;
  size_t slot = free_slot(page, 0);
  page->_freeList[slot] = 1;
  if (!free_slot(page, slot)) open_pages[size] = page->_next;
  return (char *)page + slot * size;
}

void Allocator::free(void *object) {
  if (!object) return;
  BibopHeader *page = header(object);
  size_t size = page->_objectSize;
  if (size > MAX_OBJECT_SIZE) return (void)munmap(page, size + sizeof(BibopHeader));
  if (!free_slot(page, 0)) {
    page->_next = open_pages[size];
    open_pages[size] = page;
  }
  page->_freeList[((char *)object - (char *)page) / size] = 0;
}

size_t Allocator::getSize(void *object) { return header(object)->_objectSize; }
