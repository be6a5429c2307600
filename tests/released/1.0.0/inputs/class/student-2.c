/* Every payload is misaligned, so no search can miss it. */
#include <stddef.h>

static char* next;
static char* end;

void bump_create(void* arena, size_t length) {
  next = (char*)arena + 8;
  end = next + length - 16;
}

void* bump_alloc(size_t size) {
  if (size == 0 || size > (size_t)(end - next)) return NULL;
  char* payload = next;
  next += (size + 15) / 16 * 16;
  return payload;
}

void bump_free(void* payload) { (void)payload; }

void* bump_zeroed(size_t count, size_t size) {
  size_t bytes;
  if (__builtin_mul_overflow(count, size, &bytes)) return NULL;
  char* payload = bump_alloc(bytes);
  for (size_t at = 0; payload != NULL && at < bytes; ++at) payload[at] = 0;
  return payload;
}
