/* Compiled after the submission, whose state is static. */

#ifdef __cplusplus
extern "C" {
#endif
int heapvet_view_chunks(const void* heap, size_t size, const void* free_array, size_t free_count);
void* heapvet_widen_free_array(void* free_array, size_t heap_size, size_t free_count);
#ifdef __cplusplus
}
#endif

#if defined(HEAPVET_HAS_my_heap)
#define HEAPVET_STATE(current, older) my_heap.current
#elif defined(HEAPVET_HAS_Heap)
#define HEAPVET_STATE(current, older) Heap.older
#elif defined(HEAPVET_HAS_heapMem) && defined(HEAPVET_HAS_heapSize) && \
    defined(HEAPVET_HAS_freeList) && defined(HEAPVET_HAS_freeElems) && defined(HEAPVET_HAS_nFree)
#define HEAPVET_STATE(current, older) older
#endif

#ifdef HEAPVET_STATE
int heapvet_view(void) {
  return heapvet_view_chunks(HEAPVET_STATE(heap_mem, heapMem), HEAPVET_STATE(heap_size, heapSize),
                             HEAPVET_STATE(free_list, freeList), HEAPVET_STATE(n_free, nFree));
}
#endif

#ifndef HEAPVET_OLDER

int heapvet_init(size_t length, size_t basic_block, size_t* available) {
  return init_heap((unsigned)length) != 0;
}

void* heapvet_malloc(size_t size) { return my_malloc((unsigned)size); }

int heapvet_free(void* pointer) {
  my_free(pointer);
  return 0;
}

void heapvet_release(void) { free_heap(); }

#else

static void* heapvet_own_array;

int heapvet_init(size_t length, size_t basic_block, size_t* available) {
  heapvet_own_array = NULL;
  return initHeap((int)length) < 0;
}

void* heapvet_malloc(size_t size) { return myMalloc((int)size); }

int heapvet_free(void* pointer) {
#ifdef HEAPVET_STATE
  /* The array that these years prescribe can overflow, through no fault of the student's. */
  void* heapvet_wider =
      heapvet_widen_free_array(HEAPVET_STATE(free_list, freeList),
                               HEAPVET_STATE(heap_size, heapSize), HEAPVET_STATE(n_free, nFree));
  if (heapvet_wider != NULL) {
    heapvet_own_array = HEAPVET_STATE(free_list, freeList);
    HEAPVET_STATE(free_list, freeList) =
        (__typeof__(HEAPVET_STATE(free_list, freeList)))heapvet_wider;
    HEAPVET_STATE(free_capacity, freeElems) = HEAPVET_STATE(heap_size, heapSize) / 16;
  }
#endif
  myFree(pointer);
  /* These years leave open whether NULL is refused or ignored. */
  return pointer == NULL;
}

void heapvet_release(void) {
#ifdef HEAPVET_STATE
  if (heapvet_own_array != NULL) {
    HEAPVET_STATE(free_list, freeList) =
        (__typeof__(HEAPVET_STATE(free_list, freeList)))heapvet_own_array;
  }
#endif
  freeHeap();
}

#endif
