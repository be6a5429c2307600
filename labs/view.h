/* How an adapter's heapvet_view describes a heap: plain C, for any compiler.
 *
 * The heap may be corrupt. Each call that returns int says whether the walk can go on, so a loop
 * that obeys it reads only memory that the subject holds, and ends. The first call that fails
 * becomes the finding.
 *
 *     heapvet_view_begin(HEAPVET_MERGES, 8, 16);
 *     if (!heapvet_view_region(arena, length)) return 0;
 *     while ((block = heapvet_view_next_block(sizeof *block)) != NULL) {
 *       heapvet_view_block(block->size, block->used ? HEAPVET_USED : HEAPVET_FREE, sizeof *block);
 *     }
 *     heapvet_view_list("free", 0, (size_t)-1, 0);
 *     for (block = head; block && heapvet_view_member(block, sizeof *block);) block = block->next;
 *     return 0;
 */
#ifndef HEAPVET_VIEW_H
#define HEAPVET_VIEW_H

#include <stddef.h>

#ifdef __cplusplus
extern "C" {
#endif

/* What the design promises, and so which rules apply. */
enum {
  HEAPVET_FENCED = 1,     /* each region begins and ends with a fencepost */
  HEAPVET_MERGES = 2,     /* no two free blocks touch */
  HEAPVET_LISTS_FREE = 4, /* every free block is on a list */
  HEAPVET_MAY_KEEP = 8    /* a block may be in use although the program does not hold it */
};

enum { HEAPVET_USED, HEAPVET_FREE, HEAPVET_FENCE };

/* Comes first. Blocks other than fenceposts have sizes that are multiples of `granule`, and at
 * least `smallest`. */
void heapvet_view_begin(unsigned promises, size_t granule, size_t smallest);

int heapvet_view_region(const void* start, size_t bytes);
/* The region's next block, of which `header` bytes can be read; NULL at its end. */
const void* heapvet_view_next_block(size_t header);
/* Describes that block and steps over it. Its size includes its header. */
int heapvet_view_block(size_t bytes, int state, size_t header);
/* What the block just described says of the size of its left neighbour. */
void heapvet_view_left_size(size_t bytes);

/* Begins a list that is for blocks of `smallest` to `largest` bytes. */
void heapvet_view_list(const char* name, size_t smallest, size_t largest, int address_ordered);
/* Adds the block that starts here, of which `header` bytes can then be read. */
int heapvet_view_member(const void* start, size_t header);
/* Where the member just added links back to: NULL for the list's head. */
void heapvet_view_back_link(const void* start);

/* Reports damage that only the adapter can recognise, and ends the walk. The message is as for
 * printf; "at offset 48" is added for `start`, unless that is NULL. */
void heapvet_view_damage(const char* rule, const void* start, size_t bytes, const char* format, ...)
    __attribute__((format(printf, 4, 5)));

/* For a heap whose regions are on no list: the stretches of memory that the subject holds, and the
 * payloads that the program holds. Both go by address, and give NULL after the last. */
const void* heapvet_view_grant(size_t index, size_t* bytes);
const void* heapvet_view_payload(size_t index, size_t* bytes);

/* A submission's own walk, over blocks whose format is not known. */
struct heapvet_walk {
  void* (*first)(void);
  void* (*next)(void* block);
  size_t (*size)(void* block);
  int (*is_free)(void* block);
  void* (*block_of)(void* payload); /* may be NULL */
};

/* After heapvet_view_begin, describes all regions and blocks. Its result is heapvet_view's. */
int heapvet_view_by_walk(const struct heapvet_walk* walk);

#ifdef __cplusplus
}
#endif

#endif
