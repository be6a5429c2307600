/* labs/view.h: takes down the heap as the lab's adapter describes it, and checks each step. */
#include "labs/view.h"

#include <stdarg.h>
#include <stdio.h>

#include "kit.h"

enum { kMostPieces = 1 << 17 };
struct Piece pieces[kMostPieces];
size_t piece_count;
unsigned promises;

static size_t granule, smallest_block;
static const char *region_start, *region_end, *cursor;
static size_t region_count;
static bool sound;

static struct List {
  const char* name;
  size_t smallest, largest;
  bool address_ordered;
  const char *member, *previous;
} list;

/* Ends the walk, and the program too if this reproducer is about the heap's structure. */
void heapvet_view_damage(const char* rule, const void* start, size_t bytes, const char* format,
                         ...) {
  (void)bytes;
  sound = false;
  if (!setting.structural && !is_about(rule)) return;
  char message[256];
  va_list arguments;
  va_start(arguments, format);
  vsnprintf(message, sizeof message, format, arguments);
  va_end(arguments);
  fail(rule, start != NULL ? "%s, at offset %lld" : "%s", message, offset_of(start));
}

bool take_view(void) {
  piece_count = 0;
  return heapvet_view != NULL && !released && heapvet_view() == 0 && sound;
}

void heapvet_view_begin(unsigned promised, size_t size_granule, size_t smallest) {
  promises = promised;
  granule = size_granule != 0 ? size_granule : 1;
  smallest_block = smallest;
  piece_count = region_count = 0;
  sound = true;
}

int heapvet_view_region(const void* start, size_t bytes) {
  if (!heapvet_readable(start, bytes) || ++region_count == kMostPieces) {
    heapvet_view_damage("chunk-list", NULL, 0, "the regions leave the heap, or run in a circle");
  }
  cursor = region_start = start;
  region_end = region_start + bytes;
  return sound;
}

const void* heapvet_view_next_block(size_t header) {
  if (sound && cursor < region_end && header > (size_t)(region_end - cursor)) {
    heapvet_view_damage("heap-walk", cursor, 0, "too few bytes are left for a header");
  }
  return sound && cursor < region_end ? cursor : NULL;
}

static void add_piece(struct Piece piece) {
  if (piece_count == kMostPieces) {
    heapvet_view_damage("heap-walk", piece.start, 0, "the walk does not end");
  } else {
    pieces[piece_count++] = piece;
  }
}

int heapvet_view_block(size_t bytes, int state, size_t header) {
  const bool odd = state != HEAPVET_FENCE && (bytes < smallest_block || bytes % granule != 0);
  if (bytes == 0 || bytes < header || bytes > (size_t)(region_end - cursor) || odd) {
    heapvet_view_damage("heap-walk", cursor, 0, "a block claims %zu bytes, which cannot be", bytes);
  }
  if (sound) add_piece((struct Piece){cursor, bytes, state, cursor == region_start});
  cursor += bytes;
  return sound;
}

void heapvet_view_left_size(size_t bytes) {
  const struct Piece* piece = pieces + piece_count - 1;
  if (!sound || piece_count < 2 || piece->opens_region || piece[-1].size == bytes) return;
  heapvet_view_damage("tag-mismatch", piece->start, 0,
                      "a block takes its left neighbour of %zu bytes for one of %zu",
                      piece[-1].size, bytes);
}

void heapvet_view_list(const char* name, size_t smallest, size_t largest, int address_ordered) {
  list = (struct List){name, smallest, largest, address_ordered != 0};
}

int heapvet_view_member(const void* start, size_t header) {
  struct Piece* piece = pieces;
  while (piece < pieces + piece_count && piece->start != start) ++piece;
  list.previous = list.member;
  list.member = start;
  if (piece == pieces + piece_count || !heapvet_readable(start, header)) {
    heapvet_view_damage("list-link", start, 0, "list '%s' leads to no block", list.name);
  } else if (piece->state != HEAPVET_FREE) {
    heapvet_view_damage("used-on-list", start, 0, "list '%s' holds a block in use", list.name);
  } else if (piece->listed) {
    heapvet_view_damage("list-link", start, 0, "list '%s' holds a block that is listed already",
                        list.name);
  } else {
    piece->listed = true;
    if (piece->size < list.smallest || piece->size > list.largest) {
      complain("size-class", "list '%s' is not for a block of %zu bytes", list.name, piece->size);
    }
    if (list.address_ordered && list.member < list.previous) {
      complain("address-order", "list '%s' goes back, to offset %lld", list.name, offset_of(start));
    }
  }
  return sound;
}

void heapvet_view_back_link(const void* start) {
  if (!sound || start == list.previous) return;
  heapvet_view_damage("list-link", list.member, 0, "a member of '%s' has a wrong back link",
                      list.name);
}

/* A block's size may leave out this much of its metadata. */
enum { kMostUncounted = 64 };

/* A walk may show its fenceposts, as blocks in use. */
static void recognise_fences(void) {
  for (struct Piece* piece = pieces; piece < pieces + piece_count; ++piece) {
    const bool at_edge =
        piece->opens_region || piece + 1 == pieces + piece_count || piece[1].opens_region;
    if (at_edge && piece->state == HEAPVET_USED &&
        live_block_in(piece->start, piece->size) == NULL) {
      piece->state = HEAPVET_FENCE;
    }
  }
}

int heapvet_view_by_walk(const struct heapvet_walk* walk) {
  if (os_held() == 0) return 1;
  const char* end = NULL;
  size_t steps = 0;
  for (char* block = walk->first(); block != NULL && sound; block = walk->next(block)) {
    if (!heapvet_readable(block, 1) || ++steps == kMostPieces) {
      heapvet_view_damage("heap-walk", NULL, 0, "the walk leaves the heap, or runs in a circle");
      break;
    }
    const size_t size = walk->size(block);
    const int state = walk->is_free(block) ? HEAPVET_FREE : HEAPVET_USED;
    if (!os_granted(block, 1) || (size == 0 && state == HEAPVET_USED)) continue;
    if (size == 0 || !os_granted(block, size)) {
      heapvet_view_damage("heap-walk", block, 0, "a block claims %zu bytes, which cannot be", size);
    } else if (piece_count > 0 && block > pieces[piece_count - 1].start && block < end) {
      heapvet_view_damage("heap-walk", block, 0, "a block starts inside the one before");
    }
    add_piece(
        (struct Piece){block, size, state, (uintptr_t)block - (uintptr_t)end > kMostUncounted});
    end = block + size;
  }
  recognise_fences();
  for (const Block* held = newest_block; held != NULL && sound; held = held->older) {
    if (!held->live || held->size == 0 || walk->block_of == NULL) continue;
    const struct Piece* piece = piece_holding(held->start);
    if (piece == NULL || walk->block_of(held->start) == piece->start) continue;
    complain("walk-helper", "the block that is found from %s is not the one that holds it",
             held->name);
  }
  return 0;
}
