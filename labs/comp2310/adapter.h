/* Compiled after mymalloc.c or mygc.c, so that it sees the student's Block. */
#include "labs/view.h"

#if defined(HEAPVET_COLLECTOR) && defined(HEAPVET_HAS_my_malloc_gc)
/* In older years the collector has calls of its own, and the handout's free takes no argument. */
#define HEAPVET_MALLOC my_malloc_gc
#ifdef HEAPVET_DOES_my_free_gc
#define HEAPVET_FREE_CALL(pointer) ((void (*)(void*))my_free_gc)(pointer)
#else
#define HEAPVET_FREE_CALL(pointer) (void)(pointer)
#endif
#else
#define HEAPVET_MALLOC my_malloc
#define HEAPVET_FREE_CALL(pointer) my_free(pointer)
#endif

/* The first payload, and then each that lies well below the last such one. */
static size_t heapvet_milestone;

void* heapvet_malloc(size_t size) {
  void* payload = HEAPVET_MALLOC(size);
  const size_t address = (size_t)payload;
  if (heapvet_milestone == 0) heapvet_milestone = address;
  if (address != 0 && address + 65536 < heapvet_milestone) {
    /* The OS maps each chunk below the last, and leaves a hole between them. */
    if (!heapvet_readable(payload, heapvet_milestone - address)) heapvet_tier("extra chunks");
    heapvet_milestone = address;
  }
  return payload;
}

int heapvet_free(void* pointer) {
  HEAPVET_FREE_CALL(pointer);
  return 0;
}

#if defined(HEAPVET_DOES_get_start_block) && defined(HEAPVET_DOES_get_next_block) && \
    defined(HEAPVET_DOES_block_size) && defined(HEAPVET_DOES_is_free)

typedef __typeof__(get_start_block()) heapvet_block;

static void* heapvet_first(void) { return (void*)get_start_block(); }
static void* heapvet_next(void* block) { return (void*)get_next_block((heapvet_block)block); }
static size_t heapvet_size(void* block) { return block_size((heapvet_block)block); }
static int heapvet_is_free(void* block) { return is_free((heapvet_block)block) != 0; }

#ifdef HEAPVET_DOES_ptr_to_block
static void* heapvet_block_of(void* payload) { return (void*)ptr_to_block(payload); }
#else
#define heapvet_block_of NULL
#endif

int heapvet_view(void) {
  static const struct heapvet_walk heapvet_helpers = {heapvet_first, heapvet_next, heapvet_size,
                                                      heapvet_is_free, heapvet_block_of};
  /* The walk need not work before there is a chunk. */
  if (heapvet_milestone == 0) return 1;
#ifdef HEAPVET_COLLECTOR
  heapvet_view_begin(HEAPVET_MERGES | HEAPVET_MAY_KEEP, 1, 1);
#else
  heapvet_view_begin(HEAPVET_MERGES, 1, 1);
#endif
  return heapvet_view_by_walk(&heapvet_helpers);
}

#endif

#ifdef HEAPVET_COLLECTOR

#ifdef __cplusplus
extern "C"
#endif
    void
    heapvet_collect_on_stack(void* const* roots, size_t count, void (*set_start)(void*),
                             void (*collect)(void));

static void heapvet_set_start(void* start) { set_start_of_stack(start); }

void heapvet_collect(void* const* roots, size_t count) {
  heapvet_collect_on_stack(roots, count, heapvet_set_start, (void (*)(void))my_gc);
}

#endif
