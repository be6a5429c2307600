/* It reserves more than the lab's budget, and opens only what it uses. */
#include <stddef.h>
#include <sys/mman.h>

static char* base;
static size_t used, opened;

static void* more(size_t bytes) {
  const size_t reserved = (size_t)1 << 30;
  if (!base) {
    void* pages = mmap(0, reserved, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
    if (pages == MAP_FAILED) return NULL;
    base = pages;
  }
  if (bytes > reserved - used) return NULL;
  size_t wanted = (used + bytes + 4095) & ~(size_t)4095;
  if (wanted > opened) {
    if (mprotect(base + opened, wanted - opened, PROT_READ | PROT_WRITE)) return NULL;
    opened = wanted;
  }
  used += bytes;
  return base + used - bytes;
}

typedef struct Block {
  size_t size;
  struct Block* next;
} Block;
static Block* freed;

void* malloc(size_t size) {
  if (size > (size_t)1 << 28) return NULL;
  size = (size + 31) & ~(size_t)15;
  for (Block** link = &freed; *link; link = &(*link)->next) {
    Block* block = *link;
    if (block->size < size) continue;
    *link = block->next;
    return block + 1;
  }
  Block* block = (Block*)more(size + sizeof(Block));
  if (!block) return NULL;
  block->size = size;
  return block + 1;
}

void free(void* payload) {
  if (!payload) return;
  Block* block = (Block*)payload - 1;
  block->next = freed;
  freed = block;
}
