/* Each mapping is larger than the last, up to a cap, and free gives it back whole. */
#include <stddef.h>
#include <sys/mman.h>

static size_t factor;

void* malloc(size_t size) {
  if (size > (size_t)1 << 20) return NULL;
  if (factor < 16) ++factor;
  size_t length = (size + 16 + 4095) / 4096 * 4096 * factor;
  size_t* start = mmap(0, length, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  if (start == MAP_FAILED) return NULL;
  *start = length;
  return start + 2;
}

void free(void* payload) {
  if (payload) munmap((size_t*)payload - 2, ((size_t*)payload)[-2]);
}
