/* What a reproducer's main() is written in: the calls of a trace, made as a careful program would.
 * A call that breaks the allocator's contract prints why, stops a debugger, and exits with 1. */
#ifndef HEAPVET_REPRODUCER_H
#define HEAPVET_REPRODUCER_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "labs/abi.h"

/* An adapter defines only what its allocator offers. */
#pragma weak heapvet_init
#pragma weak heapvet_release
#pragma weak heapvet_realloc
#pragma weak heapvet_calloc
#pragma weak heapvet_aligned
#pragma weak heapvet_usable_size
#pragma weak heapvet_collect
#pragma weak heapvet_self_check
#pragma weak heapvet_view
#pragma weak heapvet_heap_bytes
#pragma weak heapvet_free_bytes
#pragma weak heapvet_largest_free

/* Each reproducer defines `setting`: its finding, and what the lab demands. */
struct Setting {
  const char* rule;
  bool structural; /* The rule is about the heap's own metadata. */
  size_t alignment;
  bool small_blocks_align_less;
  uintptr_t heap_start;
  uint64_t os_budget;
  bool dirty_break;
  bool zero_until_used;
  bool mappings_touch;
  bool init_resets_break;
  bool may_borrow;
  bool interior_free_frees;
  const char* bad_free_message; /* NULL unless a bad free must be refused. */
};
extern const struct Setting setting;

typedef struct Block {
  const char* name;
  unsigned char* start; /* NULL if the call gave NULL. */
  size_t size;
  size_t slack; /* What the allocator says that the program may use beyond `size`. */
  bool live;
  int fill; /* The byte that it holds, or kMixed. */
  unsigned serial;
  struct Block* older;
} Block;

enum { kMixed = 256 };

/* A call on a block that is not live is skipped. NULL stands for the null pointer. */
void do_init(size_t length, size_t basic_block);
void do_release(void);
Block* do_malloc(const char* name, size_t size);
Block* do_calloc(const char* name, size_t count, size_t size);
Block* do_aligned(const char* name, size_t alignment, size_t size);
Block* do_realloc(const char* name, Block* old, size_t size);
void do_free(Block* block);
void do_free_again(Block* block);
void do_free_inside(Block* block, size_t offset);
void do_free_foreign(void);
void do_root(Block* block, size_t offset);
void do_unroot(Block* block);
void do_link(Block* block, size_t offset, Block* target, size_t target_offset);
void do_collect(void);
void do_fill(int byte);
void do_fail_os(uint64_t nth, bool onward);
void do_move_break(size_t bytes);

/* For a rule that takes a model of the lab to judge: what heapvet saw when its model objected. */
void saw(const char* what, uint64_t now, uint64_t then);
void saw_text(const char* what, const char* now, const char* then);

uint64_t place_of(const Block* block); /* Its offset from `heap_start`; kNowhere for NULL. */
uint64_t os_held(void);
const char* os_requests(void); /* Those of the last call, such as "sbrk 4096". */
uint64_t init_available(void);
const char* heap_walk(void); /* Such as "used:32 free:4064". */
static const uint64_t kNowhere = ~(uint64_t)0;

/* Makes the last checks, and fails if everything is again as heapvet saw it. */
int conclude(const char* finding);

#endif
