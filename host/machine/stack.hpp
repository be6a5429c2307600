#pragma once

#include "invariants/address.hpp"

namespace heapvet {

[[gnu::always_inline]] inline Address stack_pointer() {
#ifdef __x86_64__
  Address pointer = 0;
  __asm__("mov %%rsp, %0" : "=r"(pointer));  // Asking for the frame would make one.
  return pointer;
#else
  return address_of(__builtin_frame_address(0));
#endif
}

}  // namespace heapvet
