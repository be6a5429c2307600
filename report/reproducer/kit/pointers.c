/* For a garbage collector: the roots, and the pointers from one payload to another. */
#include <stdlib.h>
#include <string.h>

#include "kit.h"

enum { kMostPointers = 65536 };

/* A root is a pointer that no block holds. */
static struct Pointer {
  const Block* holder;
  size_t offset;
  const Block* target;
  void* value;
} pointers[kMostPointers];
static size_t pointer_count;

static void add_pointer(struct Pointer pointer) {
  if (pointer_count == kMostPointers) abort();
  pointers[pointer_count++] = pointer;
  if (pointer.holder == NULL) return;
  memcpy(pointer.holder->start + pointer.offset, (void*)&pointer.value, sizeof(void*));
}

static void drop_pointer(struct Pointer* pointer) {
  const Block* holder = pointer->holder;
  for (size_t at = pointer->offset; holder != NULL && at < pointer->offset + sizeof(void*); ++at) {
    holder->start[at] = painted_byte(holder, at);
  }
  --pointer_count;
  memmove(pointer, pointer + 1, (size_t)(pointers + pointer_count - pointer) * sizeof *pointer);
}

void forget_pointers(const Block* block) {
  for (size_t index = pointer_count; index-- > 0;) {
    struct Pointer* pointer = &pointers[index];
    if (pointer->holder == block || pointer->target == block) drop_pointer(pointer);
  }
}

bool linked_byte(const unsigned char* address, unsigned char* value) {
  for (const struct Pointer* pointer = pointers; pointer < pointers + pointer_count; ++pointer) {
    if (pointer->holder == NULL) continue;
    const uintptr_t index =
        (uintptr_t)address - (uintptr_t)pointer->holder->start - pointer->offset;
    if (index >= sizeof(void*)) continue;
    *value = ((const unsigned char*)&pointer->value)[index];
    return true;
  }
  return false;
}

void do_root(Block* block, size_t offset) {
  if (block->live) add_pointer((struct Pointer){NULL, 0, block, block->start + offset});
}

void do_unroot(Block* block) {
  for (size_t index = pointer_count; index-- > 0;) {
    struct Pointer* pointer = &pointers[index];
    if (pointer->holder == NULL && pointer->target == block) drop_pointer(pointer);
  }
}

void do_link(Block* block, size_t offset, Block* target, size_t target_offset) {
  if (!block->live || (target != NULL && !target->live)) return;
  for (size_t index = pointer_count; index-- > 0;) {
    struct Pointer* pointer = &pointers[index];
    if (pointer->holder == block && pointer->offset == offset) drop_pointer(pointer);
  }
  if (target == NULL) return;
  add_pointer((struct Pointer){block, offset, target, target->start + target_offset});
}

/* Only what a root leads to stays the program's. */
static void let_go_of_garbage(void) {
  for (Block* block = newest_block; block != NULL; block = block->older) block->live = false;
  for (bool grew = true; grew;) {
    grew = false;
    for (const struct Pointer* pointer = pointers; pointer < pointers + pointer_count; ++pointer) {
      if (pointer->target->live || (pointer->holder != NULL && !pointer->holder->live)) continue;
      grew = ((Block*)pointer->target)->live = true;
    }
  }
  size_t kept = 0;
  for (const struct Pointer* pointer = pointers; pointer < pointers + pointer_count; ++pointer) {
    if (pointer->holder == NULL || pointer->holder->live) pointers[kept++] = *pointer;
  }
  pointer_count = kept;
}

void do_collect(void) {
  static void* roots[kMostPointers];
  size_t count = 0;
  begin_call("collect");
  let_go_of_garbage();
  for (const struct Pointer* pointer = pointers; pointer < pointers + pointer_count; ++pointer) {
    if (pointer->holder == NULL) roots[count++] = pointer->value;
  }
  heapvet_collect(roots, count);
  end_call();
  check_all_payloads();
}
