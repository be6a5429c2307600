/* What the compiler's own checks call. */
#include "labs/runtime/runtime.h"

STAND_IN void __stack_chk_fail(void) {
  heapvet_die("crash", "a local array was overrun, which smashed the stack");
}

/* The layouts are those of UndefinedBehaviorSanitizer, which Clang and GCC share. */
struct CheckedType {
  uint16_t kind;
  uint16_t width_and_sign; /* log2 of the bits, doubled, plus 1 if it is signed */
  char name[];
};

struct CheckedIndex {
  const char* file;
  uint32_t line;
  uint32_t column;
  const struct CheckedType* array;
  const struct CheckedType* index;
};

static long long index_value(const struct CheckedType* type, uintptr_t value) {
  const unsigned bits = 1U << (type->width_and_sign >> 1);
  if (bits > 8 * sizeof value) return *(const long long*)value;
  if (!(type->width_and_sign & 1)) return (long long)value;
  return (long long)((unsigned long long)value << (64 - bits)) >> (64 - bits);
}

STAND_IN void __ubsan_handle_out_of_bounds(const struct CheckedIndex* check, uintptr_t index) {
  heapvet_complain("global-overflow", "index %lld is outside an array of type %s",
                   index_value(check->index, index), check->array->name);
}

/* Code that finds itself built with a sanitizer may annotate its heap; the driver knows better. */
STAND_IN void __asan_poison_memory_region(const volatile void* start, size_t bytes) {}
STAND_IN void __asan_unpoison_memory_region(const volatile void* start, size_t bytes) {}
