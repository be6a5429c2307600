/* BUG: it sweeps both of its chunks, and marks only in the first. */
#include "mygc.h"

#include <sys/mman.h>

const size_t kAlignment = sizeof(size_t);
const size_t kMinAllocationSize = sizeof(size_t);
const size_t kMetadataSize = sizeof(Block);
const size_t kMemorySize = 8ull << 20;
const size_t kMaxAllocationSize = (8ull << 20) - 3 * sizeof(Block);

static Block *first, *last_post, *second, *second_post, *worklist;
static void *start_of_stack;

static Block *right_of(Block *block) { return (Block *)((char *)block + block->size); }

int is_free(Block *block) { return !block->allocated; }
size_t block_size(Block *block) { return block->size; }
Block *ptr_to_block(void *payload) { return (Block *)payload - 1; }
Block *get_start_block(void) { return first; }
Block *get_next_block(Block *block) {
  if (right_of(block) == last_post) return second;
  return right_of(block) == second_post ? NULL : right_of(block);
}

static void resize(Block *block, size_t size) {
  block->size = size;
  right_of(block)->left = block;
}

static bool add_chunk(Block **start, Block **post) {
  Block *chunk = mmap(NULL, kMemorySize, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  if (chunk == MAP_FAILED) return false;
  *start = chunk + 1;
  resize(chunk, sizeof(Block));
  resize(*start, kMemorySize - 2 * sizeof(Block));
  *post = right_of(*start);
  chunk->allocated = (*post)->allocated = true;
  return true;
}

void *my_malloc(size_t request) {
  if (request == 0 || request > kMaxAllocationSize || (!first && !add_chunk(&first, &last_post))) return NULL;
  size_t size = sizeof(Block) + (request + 7) / 8 * 8;
  Block *best = NULL;
  for (Block *block = first; block; block = get_next_block(block)) {
    if (is_free(block) && block->size >= size && (!best || block->size < best->size)) best = block;
  }
  if (!best) return !second && add_chunk(&second, &second_post) ? my_malloc(request) : NULL;
  if (best->size > size + sizeof(Block)) {
    resize(best, best->size - size);
    best = right_of(best);
    resize(best, size);
  }
  best->allocated = true;
  best->marked = false;
  return best + 1;
}

/* Gives the free block that it has become part of. */
static Block *release(Block *block) {
  block->allocated = false;
  if (is_free(right_of(block))) resize(block, block->size + right_of(block)->size);
  if (!is_free(block->left)) return block;
  resize(block->left, block->left->size + block->size);
  return block->left;
}

void my_free(void *payload) {
  Block *at = payload;
  if ((at > first && at < last_post) || (at > second && at < second_post)) release(ptr_to_block(at));
}

void set_start_of_stack(void *start) { start_of_stack = start; }
void *get_end_of_stack(void) { return __builtin_frame_address(1); }

static Block *holder_of(char *word) {
  if (word < (char *)first || word >= (char *)last_post) return NULL; /* BUG */
  for (Block *block = first; block; block = get_next_block(block)) {
    if (word >= (char *)(block + 1) && word < (char *)right_of(block)) return block;
  }
  return NULL;
}

static void scan(char **word, char **end) {
  for (; word < end; word++) {
    Block *block = holder_of(*word);
    if (!block || is_free(block) || block->marked) continue;
    block->marked = true;
    block->pending = worklist;
    worklist = block;
  }
}

static void mark(char **end_of_stack) {
  scan(end_of_stack, start_of_stack);
  while (worklist) {
    Block *block = worklist;
    worklist = block->pending;
    scan((char **)(block + 1), (char **)right_of(block));
  }
}

static void sweep(void) {
  for (Block *block = first; block; block = get_next_block(block)) {
    if (block->allocated && !block->marked) block = release(block);
    block->marked = false;
  }
}

void my_gc(void) {
  mark(get_end_of_stack());
  sweep();
}
