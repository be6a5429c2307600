/* A trace that ends with requests for 2000 and 1234 bytes fails on its last call, so its report
 * holds all of it. bump_zeroed has a second bug, so that a campaign keeps two findings. */
#include <assert.h>
#include <stddef.h>

static char* next;
static char* end;
static size_t recent_sizes;

void bump_create(void* arena, size_t length) {
  next = arena;
  end = next + length;
}

void* bump_alloc(size_t size) {
  recent_sizes = (recent_sizes % 10000) * 10000 + size % 10000;
  assert(recent_sizes != 20001234);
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
  if (payload == NULL || count > 1) return payload;
  for (size_t at = 0; at < bytes; ++at) payload[at] = 0;
  return payload;
}
