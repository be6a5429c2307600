#include <stddef.h>

typedef struct block {
  size_t size;      /* With this header. */
  size_t left_size; /* 0 for the first block of a run of contiguous memory. */
  size_t used;
  struct block* next;
} block_t;

block_t* free_list = NULL;

void* ff_malloc(size_t size);
void ff_free(void* payload);
void* sf_malloc(size_t size);
void sf_free(void* payload);
void* bf_malloc(size_t size);
void bf_free(void* payload);
unsigned long get_largest_free_data_segment_size();
unsigned long get_total_free_size();
