/* The lowest tier, with the other reading of each open point: one chunk only, one list with new
 * members at its tail, the last of equal fits, a large rest before it splits, a size that leaves
 * out the header, and a walk that shows the fenceposts. It uses the course's header as it is. */
#include "mymalloc.h"

const size_t kAlignment = 16;
const size_t kMinAllocationSize = 64;
const size_t kMetadataSize = sizeof(Block);
const size_t kMemorySize = 32ull << 20;
const size_t kMaxAllocationSize = (32ull << 20) - 3 * sizeof(Block);

static Block *first_post, *last_post;
static Block ring = {0, &ring, &ring, true};

int is_free(Block *block) { return !block->allocated; }
size_t block_size(Block *block) { return block->size; }
Block *ptr_to_block(void *payload) { return (Block *)payload - 1; }
Block *get_start_block(void) { return first_post; }
Block *get_next_block(Block *block) {
  return block == last_post ? NULL : ADD_BYTES(block + 1, block->size);
}

static void append(Block *block) {
  block->allocated = false;
  block->next = &ring;
  block->prev = ring.prev;
  ring.prev->next = block;
  ring.prev = block;
}

static void drop(Block *block) {
  block->prev->next = block->next;
  block->next->prev = block->prev;
}

static bool start(void) {
  Block *chunk = mmap(NULL, kMemorySize, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  if (chunk == MAP_FAILED) return false;
  first_post = chunk;
  last_post = ADD_BYTES(chunk, kMemorySize - sizeof(Block));
  first_post->allocated = last_post->allocated = true;
  chunk[1].size = kMaxAllocationSize;
  append(&chunk[1]);
  return true;
}

void *my_malloc(size_t size) {
  if (size == 0 || size > kMaxAllocationSize || (!first_post && !start())) return NULL;
  size = size < kMinAllocationSize ? kMinAllocationSize : (size + 15) & ~(size_t)15;
  Block *best = NULL;
  for (Block *block = ring.next; block != &ring; block = block->next) {
    if (block->size >= size && (!best || block->size <= best->size)) best = block;
  }
  if (!best) return NULL;
  if (best->size > size + sizeof(Block) + 2 * kMinAllocationSize) {
    best->size -= size + sizeof(Block);
    best = get_next_block(best);
    best->size = size;
  } else {
    drop(best);
  }
  best->allocated = true;
  return best + 1;
}

void my_free(void *payload) {
  if (!first_post || (Block *)payload <= first_post || (Block *)payload >= last_post) return;
  Block *block = ptr_to_block(payload);
  Block *right = get_next_block(block);
  if (is_free(right)) {
    drop(right);
    block->size += sizeof(Block) + right->size;
  }
  for (Block *left = ring.next; left != &ring; left = left->next) {
    if (get_next_block(left) == block) {
      left->size += sizeof(Block) + block->size;
      return;
    }
  }
  append(block);
}
