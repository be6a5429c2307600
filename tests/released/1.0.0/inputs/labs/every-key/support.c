#include "course.h"
#include "labs/abi.h"
#include "labs/view.h"

__attribute__((weak)) size_t course_round_up(size_t size) { return (size + 15) / 16 * 16; }

/* All that a lab's own code may call, with the types of the release. */
const struct {
  void* (*move_break)(ptrdiff_t);
  void* (*break_start)(void);
  void* (*map)(size_t);
  int (*unmap)(void*, size_t);
  void (*protect)(void*, size_t, int);
  void* (*borrow)(size_t);
  size_t (*borrowed_size)(const void*);
  void (*give_back)(void*);
  int (*readable)(const void*, size_t);
  void (*load)(const void*, size_t);
  void (*store)(void*, size_t);
  void (*output)(const char*, size_t);
  void (*tier)(const char*);
  void (*exit)(int);
  void (*report)(const char*, const char*);
} course_abi = {heapvet_os_move_break,
                heapvet_os_break_start,
                heapvet_os_map,
                heapvet_os_unmap,
                heapvet_os_protect,
                heapvet_os_borrow,
                heapvet_os_borrowed_size,
                heapvet_os_give_back,
                heapvet_readable,
                heapvet_load,
                heapvet_store,
                heapvet_output,
                heapvet_tier,
                heapvet_exit,
                heapvet_report};

const struct {
  void (*left_size)(size_t);
  void (*list)(const char*, size_t, size_t, int);
  int (*member)(const void*, size_t);
  void (*back_link)(const void*);
  void (*damage)(const char*, const void*, size_t, const char*, ...);
  const void* (*grant)(size_t, size_t*);
  const void* (*payload)(size_t, size_t*);
  int (*by_walk)(const struct heapvet_walk*);
  struct heapvet_walk walk;
  int constants[4];
} course_view = {heapvet_view_left_size,
                 heapvet_view_list,
                 heapvet_view_member,
                 heapvet_view_back_link,
                 heapvet_view_damage,
                 heapvet_view_grant,
                 heapvet_view_payload,
                 heapvet_view_by_walk,
                 {.first = NULL, .next = NULL, .size = NULL, .is_free = NULL, .block_of = NULL},
                 {HEAPVET_FENCED, HEAPVET_MERGES, HEAPVET_LISTS_FREE, HEAPVET_FENCE}};
