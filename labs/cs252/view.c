/* Reads the heap by the layout, which is the same every year although its names are not. */
#include "labs/view.h"

struct Header {
  size_t size_and_state;
  size_t left_size;
  const struct Header* next; /* These two are the start of the payload of a block in use. */
  const struct Header* prev;
};

enum { kTagBytes = 2 * sizeof(size_t), kStateBits = 3, kFencepost = 2, kMostChunks = 1024 };

static int show_blocks(void) {
  static const int states[] = {HEAPVET_FREE, HEAPVET_USED, HEAPVET_FENCE};
  const struct Header* block;
  while ((block = heapvet_view_next_block(kTagBytes)) != NULL) {
    const size_t state = block->size_and_state & kStateBits;
    if (state > kFencepost) {
      heapvet_view_damage("heap-walk", block, sizeof(size_t), "a block has the unknown state 3");
      return 0;
    }
    if (!heapvet_view_block(block->size_and_state - state, states[state], kTagBytes)) return 0;
    heapvet_view_left_size(block->left_size);
  }
  return 1;
}

static const char* list_name(size_t index) {
  static char name[24];
  char* digit = name + sizeof name - 1;
  do {
    *--digit = (char)('0' + index % 10);
  } while ((index /= 10) != 0);
  return digit;
}

/* List i is for payloads of 8 * (i + 1) bytes, and the last also for all larger ones. Whether
 * the last list's bound counts the header is open. */
static void show_list(const struct Header* sentinel, size_t index, int last) {
  const size_t size = 8 * (index + 1) + kTagBytes;
  const struct Header* tail = sentinel;
  heapvet_view_list(list_name(index), last ? size - kTagBytes : size, last ? (size_t)-1 : size, 0);
  for (const struct Header* block = sentinel->next; block != sentinel; block = block->next) {
    if (!heapvet_view_member(block, sizeof *block)) return;
    heapvet_view_back_link(block->prev == sentinel ? NULL : block->prev);
    if (block->prev == NULL) {
      heapvet_view_damage("list-link", &block->prev, sizeof(void*),
                          "a member of list '%zu' has a NULL back link", index);
    }
    tail = block;
  }
  if (sentinel->prev != tail) {
    heapvet_view_damage("list-link", NULL, 0,
                        "the sentinel of list '%zu' does not link back to its last member", index);
  }
}

static void check_chunk_list(const struct Header* const* chunks, size_t count) {
  const void* region;
  size_t bytes = 0;
  for (size_t index = 0; (region = heapvet_view_grant(index, &bytes)) != NULL; ++index) {
    size_t entry = 0;
    while (entry < count && chunks[entry] != region) ++entry;
    if (entry == count) {
      heapvet_view_damage("chunk-list", region, 0, "osChunkList lacks the fencepost of a chunk");
    }
  }
}

/* Each stretch of the break that nobody else has interrupted is one region. */
int heapvet_view_arenas(const void* sentinels, size_t lists, const void* chunks, size_t count) {
  const void* region;
  size_t bytes = 0;
  heapvet_view_begin(HEAPVET_FENCED | HEAPVET_MERGES | HEAPVET_LISTS_FREE, 8,
                     sizeof(struct Header));
  if (heapvet_view_grant(0, &bytes) == NULL) return 1;
  for (size_t index = 0; (region = heapvet_view_grant(index, &bytes)) != NULL; ++index) {
    if (!heapvet_view_region(region, bytes) || !show_blocks()) return 0;
  }
  for (size_t index = 0; index < lists; ++index) {
    const struct Header* sentinel = (const struct Header*)sentinels + index;
    if (sentinel->next == sentinel && sentinel->prev == sentinel) continue;
    show_list(sentinel, index, index + 1 == lists);
  }
  if (count > (size_t)-1 / sizeof(struct Header)) {
    heapvet_view_damage("chunk-list", NULL, 0, "numOsChunks is more than any heap has");
  }
  if (count < kMostChunks) check_chunk_list(chunks, count);
  return 0;
}
