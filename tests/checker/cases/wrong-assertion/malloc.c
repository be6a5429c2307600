/* BUG: it asserts what need not hold. */
#include <assert.h>
#include <unistd.h>

static void* more(size_t bytes) {
  assert(bytes != 80);
  void* start = sbrk(bytes);
  return start == (void*)-1 ? NULL : start;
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
