/* What must hold of the heap as a whole, once view.c has walked it. */
#define _GNU_SOURCE
#include <stdio.h>
#include <stdlib.h>

#include "kit.h"
#include "labs/view.h"

const struct Piece* piece_holding(const void* address) {
  for (const struct Piece* piece = pieces; piece < pieces + piece_count; ++piece) {
    if ((uintptr_t)address - (uintptr_t)piece->start < piece->size) return piece;
  }
  return NULL;
}

static void check_piece(const struct Piece* piece) {
  const bool closes_region = piece + 1 == pieces + piece_count || piece[1].opens_region;
  const bool at_edge = piece->opens_region || closes_region;
  const long long offset = offset_of(piece->start);
  if ((promises & HEAPVET_FENCED) && at_edge != (piece->state == HEAPVET_FENCE)) {
    complain("fencepost", "a fencepost is missing, or out of place, at offset %lld", offset);
  }
  if (piece->state == HEAPVET_USED && live_block_in(piece->start, piece->size) == NULL) {
    complain("leaked-block", "the block at offset %lld is in use, but nobody holds it", offset);
  }
  if (piece->state != HEAPVET_FREE) return;
  if ((promises & HEAPVET_LISTS_FREE) && !piece->listed) {
    fail("unlisted-block", "the free block at offset %lld is on no list", offset);
  }
  if (!closes_region && piece[1].state == HEAPVET_FREE) {
    complain("adjacent-free", "the free block at offset %lld touches another", offset);
  }
}

static void check_held(const Block* block) {
  const struct Piece* piece = piece_holding(block->start);
  if (piece == NULL) {
    complain(is_about("unwalked-chunk") ? "unwalked-chunk" : "walk-helper",
             "the walk does not come to %s", block->name);
  }
  if (piece != NULL && piece->state != HEAPVET_USED) {
    fail(is_about("reachable-freed") ? setting.rule : "payload-block",
         "%s is live, but its block is not in use", block->name);
  }
  if (piece == NULL || (const char*)block->start + block->size > piece->start + piece->size) {
    complain("payload-block", "%s does not fit in a block of the heap", block->name);
  }
}

void check_structure(void) {
  fprintf(stderr, "  the heap: %s\n", heap_walk());
  if (!take_view()) return;
  for (size_t index = 0; index < piece_count; ++index) check_piece(&pieces[index]);
  for (const Block* block = newest_block; block != NULL; block = block->older) {
    if (block->live && block->size > 0) check_held(block);
  }
}

static int by_address(const void* left, const void* right) {
  const char* first = ((const struct Piece*)left)->start;
  const char* second = ((const struct Piece*)right)->start;
  return (first > second) - (first < second);
}

/* A block reaches to the next, or to the end of its grant, whatever its size field leaves out. */
static size_t reach_of(const struct Piece* piece) {
  const char* end = os_grant_end(piece->start);
  if (piece + 1 < pieces + piece_count && piece[1].start < end) end = piece[1].start;
  return end != NULL ? (size_t)(end - piece->start) : 0;
}

static bool look_alike(const struct Piece* left, const struct Piece* right) {
  return (left->state == HEAPVET_FREE) == (right->state == HEAPVET_FREE) &&
         reach_of(left) == reach_of(right);
}

const char* heap_walk(void) {
  static char* text;
  size_t length = 0;
  if (!take_view()) return "it cannot be walked";
  qsort(pieces, piece_count, sizeof *pieces, by_address);
  free(text);
  FILE* out = open_memstream(&text, &length);
  for (const struct Piece* piece = pieces; piece < pieces + piece_count;) {
    const struct Piece* first = piece;
    while (piece < pieces + piece_count && look_alike(first, piece)) ++piece;
    if (reach_of(first) == 0) continue;
    fprintf(out, "%s%s:%zu", ftell(out) > 0 ? " " : "",
            first->state == HEAPVET_FREE ? "free" : "used", reach_of(first));
    if (piece - first > 1) fprintf(out, "x%td", piece - first);
  }
  fclose(out);
  return text;
}
