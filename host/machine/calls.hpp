#pragma once

#include "invariants/address.hpp"

namespace heapvet {

/// A direct call on x86 is one byte of opcode, and four that the linker fills in.
inline constexpr Bytes kCallBytes = 5;

constexpr Address last_byte_of_call(Address relocated_field) { return relocated_field + 3; }

}  // namespace heapvet
