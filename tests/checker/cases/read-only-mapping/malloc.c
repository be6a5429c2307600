/* BUG: its pages cannot be written. */
#include <stddef.h>
#include <sys/mman.h>

static void* more(size_t bytes) {
  void* pages = mmap(0, bytes, PROT_READ, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  return pages == MAP_FAILED ? NULL : pages;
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
