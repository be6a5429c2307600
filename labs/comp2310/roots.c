/* Gives a collector a stack that holds the roots and nothing else. */
#include <stddef.h>

enum { kWordsCleared = 1024 };

/* Earlier calls left pointers below this frame, where the collector's frames are about to be. */
__attribute__((noinline)) static void clear_stack_below(void) {
  void* volatile words[kWordsCleared];
  for (size_t index = 0; index < kWordsCleared; ++index) words[index] = NULL;
}

/* The roots lie as the locals of main would: directly under the start of the stack. */
__attribute__((noinline)) static void hold_and_collect(void* const* roots, size_t count,
                                                       void (*set_start)(void*),
                                                       void (*collect)(void)) {
  enum { kWordsAbove = 16 };
  void* volatile* locals = (void* volatile*)__builtin_alloca((count + kWordsAbove) * sizeof(void*));
  for (size_t index = 0; index < count + kWordsAbove; ++index) {
    locals[index] = index < count ? roots[index] : NULL;
  }
  set_start((void*)(locals + count));
  clear_stack_below();
  collect();
  __asm__ volatile("" : : "r"(locals) : "memory");
}

void heapvet_collect_on_stack(void* const* roots, size_t count, void (*set_start)(void*),
                              void (*collect)(void)) {
  clear_stack_below();
  hold_and_collect(roots, count, set_start, collect);
}
