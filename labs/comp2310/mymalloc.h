/* Stands in for the course's header, with the block that the course starts from. */
#ifndef MYMALLOC_HEADER
#define MYMALLOC_HEADER

#include <stdbool.h>
#include <stddef.h>
#include <stdio.h>
#include <sys/mman.h>

#define LOG(...)
#define N_LISTS 59
#define ADD_BYTES(pointer, bytes) ((void*)((char*)(pointer) + (bytes)))

typedef struct Block Block;

struct Block {
  size_t size;
  Block* next;
  Block* prev;
  bool allocated;
};

extern const size_t kAlignment, kMinAllocationSize, kMetadataSize, kMaxAllocationSize, kMemorySize;

void* my_malloc(size_t size);
void my_free(void* payload);

int is_free(Block* block);
size_t block_size(Block* block);
Block* get_start_block(void);
Block* get_next_block(Block* block);
Block* ptr_to_block(void* payload);

#endif
