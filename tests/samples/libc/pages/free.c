#include <sys/mman.h>

#include "pages.h"

void free(void* payload) {
  if (payload == NULL) return;
  prefix before = ((prefix*)payload)[-1];
  void** slot = (void**)((char*)payload - before.offset);
  if (before.room > LARGEST_SLOT) {
    munmap(slot, before.room);
    return;
  }
  *slot = slots[class_of(before.room)];
  slots[class_of(before.room)] = slot;
}
