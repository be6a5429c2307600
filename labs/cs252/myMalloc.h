/* Stands in for the course's header, with the names of every year at once. */
#ifndef MY_MALLOC_H
#define MY_MALLOC_H

#include <stdbool.h>
#include <sys/types.h>

#ifndef ARENA_SIZE
#define ARENA_SIZE 4096
#endif
#ifndef N_LISTS
#define N_LISTS 59
#endif
#define MAX_OS_CHUNKS 1024
#define MIN_ALLOCATION 8
#define RELATIVE_POINTERS true
#define ALLOC_HEADER_SIZE (2 * sizeof(size_t))

enum state { UNALLOCATED, ALLOCATED, FENCEPOST };

typedef struct header {
  union {
    size_t size_state, size_and_state, object_size_and_state;
  };
  union {
    size_t left_size, object_left_size;
  };
  union {
    struct {
      struct header* next;
      struct header* prev;
    };
    char data[0];
  };
} header;

#define HEADER_ACCESSORS(size_of, resize, state_of, restate, set_both)                             \
  static inline size_t size_of(header* block) { return block->size_state >> 2 << 2; }              \
  static inline enum state state_of(header* block) { return (enum state)(block->size_state % 4); } \
  static inline void set_both(header* block, size_t size, enum state state) {                      \
    block->size_state = (size >> 2 << 2) + (size_t)state % 4;                                      \
  }                                                                                                \
  static inline void resize(header* block, size_t size) {                                          \
    block->size_state = size | (size_t)state_of(block);                                            \
  }                                                                                                \
  static inline void restate(header* block, enum state state) {                                    \
    set_both(block, size_of(block), state);                                                        \
  }

HEADER_ACCESSORS(get_size, set_size, get_state, set_state, set_size_and_state)
HEADER_ACCESSORS(get_block_size, set_block_size, get_block_state, set_block_state,
                 set_block_size_and_state)
HEADER_ACCESSORS(get_object_size, set_object_size, get_object_state, set_object_state,
                 set_block_object_size_and_state)

void* my_malloc(size_t size);
void* my_calloc(size_t count, size_t size);
void* my_realloc(void* payload, size_t size);
void my_free(void* payload);
bool verify();
header* get_right_header(header* block);

extern void* base;
extern header freelistSentinels[];
extern char freelist_bitmap[];
extern header* osChunkList[];
extern size_t numOsChunks;

#endif
