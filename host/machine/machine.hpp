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

/// A direct call on x86 is one byte of opcode, and four that the linker fills in.
inline constexpr Bytes kCallBytes = 5;

constexpr Address last_byte_of_call(Address relocated_field) { return relocated_field + 3; }

}  // namespace heapvet
