/* The blocks that the program holds, and the bytes that it keeps in them. */
#include <stdlib.h>

#include "kit.h"
#include "labs/view.h"

/* Of a larger payload only the ends and the middle are used. */
enum { kUsedWhole = 4096, kUsedEnd = 1024, kUsedMiddle = 256 };

Block* newest_block;
static int current_fill = kMixed;
static unsigned blocks_held;

void do_fill(int byte) { current_fill = byte; }

Block* new_block(const char* name, void* start, size_t size) {
  Block* block = malloc(sizeof *block);
  if (block == NULL) abort();
  *block = (Block){.name = name, .start = start, .size = size, .older = newest_block};
  return newest_block = block;
}

unsigned char painted_byte(const Block* block, size_t offset) {
  if (block->fill != kMixed) return (unsigned char)block->fill;
  return (unsigned char)(0x80 + (block->serial * 37 + offset) % 127 * 7 % 127);
}

static size_t next_used_byte(size_t offset, size_t bytes) {
  ++offset;
  if (bytes <= kUsedWhole) return offset;
  if (offset == kUsedEnd) return bytes / 2;
  return offset == bytes / 2 + kUsedMiddle ? bytes - kUsedEnd : offset;
}

void paint(const Block* block, size_t bytes) {
  for (size_t offset = 0; offset < bytes; offset = next_used_byte(offset, bytes)) {
    block->start[offset] = painted_byte(block, offset);
  }
}

size_t first_difference(const Block* block, const unsigned char* copy, size_t bytes) {
  for (size_t offset = 0; offset < bytes; offset = next_used_byte(offset, bytes)) {
    unsigned char expected = painted_byte(block, offset);
    linked_byte(block->start + offset, &expected);
    if (copy[offset] != expected) return offset;
  }
  return bytes;
}

void hold(Block* block) {
  block->live = true;
  block->fill = current_fill;
  block->serial = ++blocks_held;
  paint(block, block->size);
}

void let_go(Block* block) {
  forget_pointers(block);
  block->live = false;
}

Block* live_block_in(const void* start, size_t bytes) {
  for (Block* block = newest_block; block != NULL; block = block->older) {
    const uintptr_t offset = (uintptr_t)start - (uintptr_t)block->start;
    if (block->live && block->size > 0 && (offset < block->size + block->slack || -offset < bytes))
      return block;
  }
  return NULL;
}

void check_payload(const Block* block) {
  const size_t offset = first_difference(block, block->start, block->size);
  if (offset == block->size) return;
  fail("payload-changed", "byte %zu of %s changed while the program owned it", offset, block->name);
}

void check_all_payloads(void) {
  for (const Block* block = newest_block; block != NULL; block = block->older) {
    if (block->live) check_payload(block);
  }
}

const void* heapvet_view_payload(size_t index, size_t* bytes) {
  for (const Block* block = newest_block; block != NULL; block = block->older) {
    size_t below = 0;
    for (const Block* other = newest_block; other != NULL; other = other->older) {
      below += other->live && other->start < block->start;
    }
    if (!block->live || below != index) continue;
    *bytes = block->size;
    return block->start;
  }
  return NULL;
}
