#ifndef MYMALLOC_HEADER
#define MYMALLOC_HEADER

#include <stddef.h>

#define N_LISTS 59

typedef struct Block Block;

/* The links of a free block are the first bytes of the payload of one in use. */
struct Block {
  size_t size_and_use;
  size_t left_size;
  Block *next;
  Block *prev;
};

extern const size_t kAlignment, kMinAllocationSize, kMetadataSize, kMaxAllocationSize, kMemorySize;

void *my_malloc(size_t size);
void my_free(void *payload);

int is_free(Block *block);
size_t block_size(Block *block);
Block *get_start_block(void);
Block *get_next_block(Block *block);
Block *ptr_to_block(void *payload);

#endif
