/* A first-fit allocator over one arena, which knows nothing of heapvet.
 *
 *   [ size | used | payload ... ][ size | used | payload ... ] ...
 */
#ifndef TINY_HEAP_H
#define TINY_HEAP_H

#include <stddef.h>

#ifdef __cplusplus
extern "C" {
#endif

enum { TINY_ALIGNMENT = 16 };

typedef struct {
  size_t size; /* With this header. */
  size_t used;
} tiny_block;

typedef struct {
  char* start;
  size_t length;
} tiny_heap;

/* The arena's address and length are multiples of TINY_ALIGNMENT. */
tiny_heap tiny_create(void* arena, size_t length);
void* tiny_malloc(tiny_heap* heap, size_t size);
void tiny_free(tiny_heap* heap, void* payload);

#ifdef __cplusplus
}
#endif

#endif
