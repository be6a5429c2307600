/* Each call of the allocator, with the checks that a caller can make. */
#include "kit.h"

static size_t available;
bool released;

static void let_go_of_all(void) {
  check_all_payloads();
  for (Block* block = newest_block; block != NULL; block = block->older) {
    if (block->live) let_go(block);
  }
}

uint64_t init_available(void) { return available; }

void do_init(size_t length, size_t basic_block) {
  if (heapvet_init == NULL) return;
  begin_call(length != 0 ? "init %zu %zu" : "init", length, basic_block);
  let_go_of_all();
  released = false;
  available = 0;
  if (setting.init_resets_break) os_reset_break();
  if (heapvet_init(length, basic_block, &available) != 0) {
    complain("init-failed", "it reported failure");
    released = true;
  }
}

void do_release(void) {
  begin_call("release");
  let_go_of_all();
  heapvet_release();
  released = true;
}

static void check_place(const Block* block, size_t alignment) {
  const Block* other = live_block_in(block->start, block->size);
  if (other != NULL) {
    fail("overlap", "%s overlaps %s, which the program still owns", block->name, other->name);
  }
  if (!heapvet_readable(block->start, block->size)) {
    fail("outside-heap", "not all of %s's %zu bytes are in the heap", block->name, block->size);
  }
  size_t usual = setting.alignment;
  while (setting.small_blocks_align_less && usual > block->size) usual /= 2;
  if (usual > alignment) alignment = usual;
  if (alignment > 1 && (uintptr_t)block->start % alignment != 0) {
    complain("misaligned", "%s is at %p, no multiple of %zu", block->name, (void*)block->start,
             alignment);
  }
  if (os_lent(block->start) ? !setting.may_borrow
                            : setting.dirty_break && !os_reserved(block->start)) {
    complain("foreign-memory", "%s does not come from the allocator's own heap", block->name);
  }
}

static void check_usable_size(Block* block) {
  if (heapvet_usable_size == NULL) return;
  const size_t usable = heapvet_usable_size(block->start);
  if (!is_about("usable-size")) return;
  if (usable < block->size || !heapvet_readable(block->start, usable) ||
      live_block_in(block->start, usable) != NULL) {
    fail("usable-size", "%s was asked to hold %zu bytes and is said to hold %zu, which it cannot",
         block->name, block->size, usable);
  }
  block->slack = usable - block->size;
}

static Block* receive(const char* name, void* start, size_t size, size_t alignment) {
  Block* block = new_block(name, start, size);
  end_call();
  if (start == NULL) return block;
  if (released) fail("after-release", "it gave a block with no heap to take it from");
  if (size == 0) return block;
  check_place(block, alignment);
  check_usable_size(block);
  return block;
}

static Block* keep(Block* block) {
  if (block->start != NULL) hold(block);
  return block;
}

Block* do_malloc(const char* name, size_t size) {
  begin_call("%s = malloc %zu", name, size);
  return keep(receive(name, heapvet_malloc(size), size, 0));
}

Block* do_aligned(const char* name, size_t alignment, size_t size) {
  begin_call("%s = aligned %zu %zu", name, alignment, size);
  return keep(receive(name, heapvet_aligned(alignment, size), size, alignment));
}

Block* do_calloc(const char* name, size_t count, size_t size) {
  begin_call("%s = calloc %zu %zu", name, count, size);
  const size_t bytes = size != 0 && count > SIZE_MAX / size ? SIZE_MAX : count * size;
  Block* block = receive(name, heapvet_calloc(count, size), bytes, 0);
  for (size_t at = 0; is_about("calloc-dirty") && block->start != NULL && at < bytes; ++at) {
    if (block->start[at] != 0) fail("calloc-dirty", "byte %zu of %s is not zero", at, name);
  }
  return keep(block);
}

Block* do_realloc(const char* name, Block* old, size_t size) {
  if (old != NULL && !old->live) return new_block(name, NULL, size);
  begin_call("%s = realloc %s %zu", name, old != NULL ? old->name : "NULL", size);
  if (old == NULL) return keep(receive(name, heapvet_realloc(NULL, size), size, 0));

  const size_t kept = size < old->size ? size : old->size;
  check_payload(old);
  let_go(old);
  paint(old, kept);
  Block* block = receive(name, heapvet_realloc(old->start, size), size, 0);
  if (size == 0) {
    if (block->start != NULL) complain("realloc-zero", "it gave a block, not NULL");
    return block;
  }
  if (block->start == NULL) {
    old->live = true;
    end_call();
    check_payload(old);
    hold(old);
    return block;
  }
  const size_t lost = first_difference(old, block->start, kept);
  if (lost < kept) fail("realloc-lost-data", "byte %zu of the %zu to keep differs", lost, kept);
  return keep(block);
}

static void free_good(Block* block, void* pointer) {
  check_payload(block);
  let_go(block);
  if (heapvet_free(pointer) != 0) complain("good-free-refused", "%s is a live block", block->name);
  end_call();
}

static void free_bad(void* pointer) {
  in_bad_free = true;
  const bool accepted = heapvet_free(pointer) == 0;
  in_bad_free = false;
  if (accepted && setting.bad_free_message != NULL) {
    fail("bad-free-accepted", "it accepted a pointer that is not a live payload");
  }
  end_call();
}

void do_free(Block* block) {
  if (block != NULL && !block->live) return;
  begin_call("free %s", block != NULL ? block->name : "NULL");
  if (block != NULL) {
    free_good(block, block->start);
  } else if (setting.bad_free_message != NULL && *setting.bad_free_message != '\0') {
    free_bad(NULL);
  } else {
    heapvet_free(NULL);
  }
}

void do_free_again(Block* block) {
  if (block->start == NULL) return;
  begin_call("free %s again", block->name);
  Block* heir = live_block_in(block->start, 1);
  if (heir != NULL && heir->start == block->start) {
    free_good(heir, heir->start);
  } else {
    free_bad(block->start);
  }
}

void do_free_inside(Block* block, size_t offset) {
  if (!block->live) return;
  begin_call("free %s + %zu", block->name, offset);
  if (setting.interior_free_frees) {
    free_good(block, block->start + offset);
  } else {
    free_bad(block->start + offset);
  }
}

void do_free_foreign(void) {
  static _Alignas(4096) char zeros[4096];
  begin_call("free a pointer from outside the heap");
  free_bad(zeros + sizeof zeros / 2);
  for (size_t at = 0; at < sizeof zeros; ++at) {
    if (zeros[at] != 0)
      fail("outside-write", "it wrote beside a pointer that is not from its heap");
  }
}
