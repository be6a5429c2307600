#ifndef MYMALLOC_HEADER
#define MYMALLOC_HEADER

#include <stdbool.h>
#include <stddef.h>

typedef struct Block Block;

struct Block {
  size_t size;
  Block *left;
  Block *pending; /* The next block that is marked but not yet scanned. */
  bool allocated;
  bool marked;
};

#endif
