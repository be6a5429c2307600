/* The pieces of memory that the allocator holds. */
#include "kit.h"
#include "labs/view.h"

enum { kMostGrants = 65536 };

static struct Grant {
  char* start;
  char* end;
} grants[kMostGrants];
static size_t grant_count;

static void add_grant(char* start, char* end) {
  if (grant_count == kMostGrants)
    fail("crash", "more pieces of memory than a reproducer can follow");
  grants[grant_count++] = (struct Grant){start, end};
}

void note_grant(char* start, size_t bytes) {
  for (size_t index = 0; index < grant_count; ++index) {
    if (grants[index].end != start) continue;
    grants[index].end += bytes;
    return;
  }
  add_grant(start, start + bytes);
}

void take_back(char* start, char* end) {
  for (size_t index = grant_count; index-- > 0;) {
    const struct Grant old = grants[index];
    if (old.start != start && (old.end <= start || old.start >= end)) continue;
    grants[index] = grants[--grant_count];
    if (old.start < start) add_grant(old.start, start);
    if (old.end > end) add_grant(end, old.end);
  }
}

size_t size_of_grant_at(const void* start) {
  for (size_t index = 0; index < grant_count; ++index) {
    if (grants[index].start == start) return (size_t)(grants[index].end - grants[index].start);
  }
  return SIZE_MAX;
}

const char* os_grant_end(const void* address) {
  for (const struct Grant* held = grants; held < grants + grant_count; ++held) {
    if (held->start <= (const char*)address && (const char*)address < held->end) return held->end;
  }
  return NULL;
}

bool os_granted(const void* start, size_t bytes) {
  const char* end = os_grant_end(start);
  while (end != NULL && bytes > (size_t)(end - (const char*)start)) end = os_grant_end(end);
  return end != NULL;
}

const void* heapvet_view_grant(size_t index, size_t* bytes) {
  for (const struct Grant* held = grants; held < grants + grant_count; ++held) {
    size_t below = 0;
    for (size_t other = 0; other < grant_count; ++other) below += grants[other].start < held->start;
    if (below != index) continue;
    *bytes = (size_t)(held->end - held->start);
    return held->start;
  }
  return NULL;
}

long long offset_of(const void* address) {
  for (const struct Grant* held = grants; held < grants + grant_count; ++held) {
    const char* byte = address;
    if (held->start <= byte && byte < held->end) return byte - held->start;
  }
  return (const char*)address - (const char*)heapvet_os_break_start();
}

uint64_t os_held(void) {
  uint64_t held = 0;
  for (size_t index = 0; index < grant_count; ++index) {
    held += (size_t)(grants[index].end - grants[index].start);
  }
  return held;
}
