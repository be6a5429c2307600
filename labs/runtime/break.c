/* sbrk and brk, over the simulated OS. */
#define _GNU_SOURCE

#include <errno.h>
#include <unistd.h>

#include "labs/runtime/runtime.h"

/* The old break, or NULL. Linux ignores a break below its start, and glibc takes that for success.
 */
static void* shift_break(ptrdiff_t bytes) {
  void* old_break = heapvet_os_move_break(bytes);
  if (old_break != NULL || bytes > 0) return old_break;
  old_break = heapvet_os_move_break(0);
  return -(uintptr_t)bytes <= (uintptr_t)old_break ? old_break : NULL;
}

STAND_IN void* sbrk(intptr_t bytes) {
  void* old_break = shift_break(bytes);
  return old_break != NULL ? old_break : (void*)(intptr_t)heapvet_fail_with(ENOMEM);
}

STAND_IN int brk(void* end) {
  const uintptr_t distance = (uintptr_t)end - (uintptr_t)heapvet_os_move_break(0);
  return shift_break((ptrdiff_t)distance) != NULL ? 0 : heapvet_fail_with(ENOMEM);
}
