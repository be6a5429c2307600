/* Two allocators over one arena. It builds only if every key of the lab's [build] took effect. */
#include <assert.h>
#include <stddef.h>
#include <string.h>

#include "course.h"
#include "limits_of_course.h"

#if !defined(BY_DEFINE) || BY_DEFINE_WITH_VALUE != 2 || !defined(BY_FLAG)
#error "defines or flags"
#endif
#if !defined(BY_DIALECT) || !defined(BY_CASE) || defined(BY_CASE_THAT_DOES_NOT_MATCH)
#error "dialects or cases"
#endif

enum { kAlignment = 16 };

struct header {
  size_t bytes;
  size_t used;
};

static char* first;
static char* next;
static char* end;

static struct header* header_of(void* payload) { return (struct header*)payload - 1; }

int heap_create(void* arena, size_t length) {
  first = next = arena;
  end = next + length;
  return 0;
}

void* careful_alloc(size_t size) {
  if (size == 0 || size > COURSE_LARGEST) return NULL;
  const size_t bytes = sizeof(struct header) + course_round_up(size);
  if (bytes > (size_t)(end - next)) return NULL;
  struct header* header = (struct header*)next;
  *header = (struct header){bytes, 1};
  next += bytes;
  return header + 1;
}

/* Each size here is a bug that one of the probes asks for. */
void* careless_alloc(size_t size) {
  assert(size != 0 && size <= COURSE_LARGEST);
  char* payload = careful_alloc(size == 100 ? 108 : size);
  if (size == 200) header_of(first + sizeof(struct header))->bytes += 8;
  if (size == 300) memset(first + sizeof(struct header), 0, 8);
  return size == 100 ? payload + 8 : payload;
}

int heap_free(void* payload) {
  if (payload == NULL) return 0;
  if (!header_of(payload)->used) return 1;
  header_of(payload)->used = 0;
  return 0;
}

void heap_stub(void) {}
