/* Correct: cuts each block off an arena, and reuses nothing. */
#include <stddef.h>
#include <string.h>

static char* next;
static char* end;

void bump_create(void* arena, size_t length) {
  next = arena;
  end = next + length;
}

void* bump_alloc(size_t size) {
  if (next > end) {
    return NULL; /* No search gets here, so that a report has an unreached line. */
  }
  if (size == 0 || size > (size_t)(end - next)) return NULL;
  char* payload = next;
  next += (size + 15) / 16 * 16;
  return payload;
}

void bump_free(void* payload) { (void)payload; }

void* bump_zeroed(size_t count, size_t size) {
  size_t bytes;
  void* payload = __builtin_mul_overflow(count, size, &bytes) ? NULL : bump_alloc(bytes);
  return payload == NULL ? NULL : memset(payload, 0, bytes);
}
