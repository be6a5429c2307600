/* BUG: it lowers the break for its newest block, whoever has moved the break since. */
#include <stddef.h>
#include <unistd.h>

static char* newest;

void* malloc(size_t size) {
  if (size > (size_t)1 << 28) return NULL;
  char* start = sbrk((size + 31) & ~(size_t)15);
  return start == (void*)-1 ? NULL : (newest = start);
}

void free(void* payload) {
  if (payload == NULL || payload != newest) return;
  brk(newest); /* BUG */
  newest = NULL;
}
