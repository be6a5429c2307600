/* Reads the heap and the array of its free chunks. */
#include "labs/view.h"

#include <stdint.h>

#include "labs/abi.h"

struct Header {
  uint32_t status;
  uint32_t size;
};

static const uint32_t kInUse = 0x55555555;
static const uint32_t kFree = 0xAAAAAAAA;

static int show_chunks(void) {
  const struct Header* chunk;
  while ((chunk = heapvet_view_next_block(sizeof *chunk)) != NULL) {
    if (chunk->status != kInUse && chunk->status != kFree) {
      heapvet_view_damage("heap-walk", chunk, sizeof chunk->status,
                          "a chunk has the status 0x%08x, which is neither ALLOC nor FREE",
                          (unsigned)chunk->status);
      return 0;
    }
    const int state = chunk->status == kFree ? HEAPVET_FREE : HEAPVET_USED;
    if (!heapvet_view_block(chunk->size, state, sizeof *chunk)) return 0;
  }
  return 1;
}

int heapvet_view_chunks(const void* heap, size_t size, const void* free_array, size_t free_count) {
  const void* const* members = free_array;
  heapvet_view_begin(HEAPVET_MERGES | HEAPVET_LISTS_FREE, 4, sizeof(struct Header));
  const size_t borrowed = heapvet_os_borrowed_size(heap);
  if (borrowed < size) {
    heapvet_view_damage("chunk-list", NULL, 0,
                        "the heap's size is recorded as %zu bytes, but libc was asked for only %zu",
                        size, borrowed);
  }
  if (!heapvet_view_region(heap, size) || !show_chunks()) return 0;
  if (free_count > size ||
      (free_count != 0 && !heapvet_readable(members, free_count * sizeof *members))) {
    heapvet_view_damage("counter", NULL, 0, "the free array has no room for the %u chunks counted",
                        (unsigned)free_count);
    return 0;
  }
  /* Some list each chunk by its payload. The one chunk of a fresh heap shows which way it is. */
  static int way_is_known;
  static size_t offset;
  if (!way_is_known && free_count == 1 && members[0] == (const char*)heap + sizeof(struct Header))
    offset = sizeof(struct Header);
  way_is_known = 1;
  heapvet_view_list("free array", 0, (size_t)-1, 1);
  for (size_t index = 0; index < free_count; ++index) {
    if (!heapvet_view_member((const char*)members[index] - offset, sizeof(struct Header))) break;
  }
  return 0;
}

/* Older years prescribe one entry for every 32 bytes, but small chunks can make one hole in every
 * 24. Gives a larger copy of an array of that size once it is nearly full, and otherwise NULL. */
void* heapvet_widen_free_array(void* free_array, size_t heap_size, size_t free_count) {
  enum { kEntries = 1024 };
  static void* wider[kEntries];
  const size_t prescribed = heap_size / 32;
  if (free_count + 2 < prescribed || free_count > prescribed || heap_size / 16 > kEntries)
    return NULL;
  const size_t bytes = heapvet_os_borrowed_size(free_array);
  if (bytes == (size_t)-1 || bytes < prescribed * sizeof(void*)) return NULL;
  for (size_t index = 0; index < prescribed; ++index) wider[index] = ((void**)free_array)[index];
  return wider;
}
