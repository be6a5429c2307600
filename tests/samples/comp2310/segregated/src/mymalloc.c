/* Every optimisation: small headers, merging by the left size, many lists, chunks on demand. */
#include "mymalloc.h"

#include <sys/mman.h>

/* A chunk is [Chunk][fencepost][blocks ...][fencepost][the next Chunk*]. */
typedef struct Chunk {
  size_t size;
} Chunk;

const size_t kAlignment = sizeof(size_t);
const size_t kMinAllocationSize = 2 * sizeof(Block *);
const size_t kMetadataSize = 2 * sizeof(size_t);
const size_t kMaxAllocationSize = (128ull << 20) - kMetadataSize;
const size_t kMemorySize = 64ull << 20;

#define CHUNK_OVERHEAD (sizeof(Chunk) + 2 * kMetadataSize + sizeof(Chunk *))

static Block *lists[N_LISTS];
static Chunk *chunks;

int is_free(Block *block) { return !(block->size_and_use & 1); }
size_t block_size(Block *block) { return block->size_and_use & ~(size_t)7; }
Block *ptr_to_block(void *payload) { return (Block *)((char *)payload - kMetadataSize); }

static Block *right_of(Block *block) { return (Block *)((char *)block + block_size(block)); }
static Block *first_in(Chunk *chunk) { return (Block *)((char *)(chunk + 1) + kMetadataSize); }
static Chunk **link_of(Chunk *chunk) { return (Chunk **)((char *)chunk + chunk->size) - 1; }

Block *get_start_block(void) { return first_in(chunks); }

Block *get_next_block(Block *block) {
  Block *right = right_of(block);
  if (block_size(right) > kMetadataSize) return right;
  Chunk *following = *(Chunk **)right_of(right);
  return following ? first_in(following) : NULL;
}

static void shape(Block *block, size_t size, int used) {
  block->size_and_use = size | used;
  right_of(block)->left_size = size;
}

static size_t list_for(size_t size) {
  size_t index = (size - kMetadataSize) / 8 - 1;
  return index < N_LISTS ? index : N_LISTS - 1;
}

static void enlist(Block *block) {
  Block **head = &lists[list_for(block_size(block))];
  block->prev = NULL;
  block->next = *head;
  if (*head) (*head)->prev = block;
  *head = block;
}

static void unlist(Block *block) {
  if (block->next) block->next->prev = block->prev;
  if (block->prev) {
    block->prev->next = block->next;
  } else {
    lists[list_for(block_size(block))] = block->next;
  }
}

static Block *best_fit(size_t size) {
  for (size_t index = list_for(size); index < N_LISTS; index++) {
    Block *best = NULL;
    for (Block *block = lists[index]; block; block = block->next) {
      if (block_size(block) < size) continue;
      if (!best || block_size(block) < block_size(best)) best = block;
    }
    if (best) return best;
  }
  return NULL;
}

static Block *add_chunk(size_t size) {
  size_t length = (size + CHUNK_OVERHEAD + kMemorySize - 1) / kMemorySize * kMemorySize;
  Chunk *chunk = mmap(NULL, length, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  if (chunk == MAP_FAILED) return NULL;
  chunk->size = length;
  *link_of(chunk) = chunks;
  chunks = chunk;

  Block *block = first_in(chunk);
  shape((Block *)(chunk + 1), kMetadataSize, 1);
  shape(block, length - CHUNK_OVERHEAD, 0);
  right_of(block)->size_and_use = kMetadataSize | 1;
  enlist(block);
  return block;
}

static Block *take(Block *block, size_t size) {
  size_t rest = block_size(block) - size;
  unlist(block);
  if (rest < sizeof(Block)) {
    shape(block, block_size(block), 1);
    return block;
  }
  Block *spare = block, *given = (Block *)((char *)block + rest);
  shape(spare, rest, 0);
  shape(given, size, 1);
  enlist(spare);
  return given;
}

void *my_malloc(size_t request) {
  if (request == 0 || request > kMaxAllocationSize) return NULL;
  if (request < kMinAllocationSize) request = kMinAllocationSize;
  size_t size = (request + kAlignment - 1) / kAlignment * kAlignment + kMetadataSize;
  Block *block = best_fit(size);
  if (!block) block = add_chunk(size);
  return block ? (char *)take(block, size) + kMetadataSize : NULL;
}

static int in_heap(void *pointer) {
  for (Chunk *chunk = chunks; chunk; chunk = *link_of(chunk)) {
    if ((char *)pointer > (char *)chunk && (char *)pointer < (char *)link_of(chunk)) return 1;
  }
  return 0;
}

void my_free(void *payload) {
  if (!in_heap(payload)) return;
  Block *block = ptr_to_block(payload);
  Block *left = (Block *)((char *)block - block->left_size);
  Block *right = right_of(block);
  size_t size = block_size(block);
  if (is_free(right)) {
    unlist(right);
    size += block_size(right);
  }
  if (is_free(left)) {
    unlist(left);
    size += block_size(left);
    block = left;
  }
  shape(block, size, 0);
  enlist(block);
}
