// It takes its seed from the system, once.
#include <fcntl.h>
#include <unistd.h>

#include <cassert>
#include <cstdio>
#include <mutex>

static std::once_flag once;
static unsigned long seeds[2];

static void read_seeds() {
  assert(seeds[0] == 0);
  assert(read(open("/dev/urandom", O_RDONLY), &seeds[0], sizeof(long)) == sizeof(long));
  assert(fread(&seeds[1], sizeof(long), 1, fopen("/dev/urandom", "rb")) == 1);
}

static void* more(size_t bytes) {
  std::call_once(once, read_seeds);
  assert(seeds[0] != 0 && seeds[1] != 0);
  void* start = sbrk(bytes);
  return start == (void*)-1 ? NULL : start;
}

typedef struct Block {
  size_t size;
  struct Block* next;
} Block;
static Block* freed;

extern "C" void* malloc(size_t size) noexcept {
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

extern "C" void free(void* payload) noexcept {
  if (!payload) return;
  Block* block = (Block*)payload - 1;
  block->next = freed;
  freed = block;
}
