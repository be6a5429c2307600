/* Correct: cuts each block off an arena. No search reaches its last return. */
#include <stddef.h>

static char* next;
static char* end;

void bump_create(void* arena, size_t length) {
  next = arena;
  end = next + length / 8 * 8;
}

void bump_free(void* payload) { (void)payload; }

void* bump_alloc(size_t size) {
  if (size == 0 || size > (size_t)(end - next)) return NULL;
  next += (size + 7) / 8 * 8;
  if (next <= end) return next - (size + 7) / 8 * 8;
  return NULL;
}
