/* BUG: a mapping that touches the last is taken to extend it, though that one is in use. */
#include <stddef.h>
#include <sys/mman.h>

static char *top, *end, *last;
static size_t last_size;

static void* more(size_t bytes) {
  if ((size_t)(end - top) < bytes) {
    size_t size = (bytes + 4095) & ~(size_t)4095;
    char* pages = mmap(0, size, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (pages == MAP_FAILED) return NULL;
    top = pages;
    end = pages + size;
    if (end == last) end += last_size; /* BUG */
    last = pages;
    last_size = size;
  }
  top += bytes;
  return top - bytes;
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
