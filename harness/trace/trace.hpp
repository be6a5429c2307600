#pragma once

// Public interface: build on this header.

#include <cstdint>
#include <string>
#include <vector>

#include "harness/trace/operations.hpp"
#include "invariants/address.hpp"

namespace heapvet {

/// The operand of `Fill` that asks for varied bytes rather than one byte throughout.
inline constexpr Bytes kMixedFill = 256;

/// Blocks are named by small numbers, which may be used again.
using BlockId = std::uint32_t;
inline constexpr BlockId kNull = ~BlockId{0};

/// One line of a trace. The comments on `Op` say what each operation does with the fields.
struct Call {
  Op op = Op::Malloc;
  BlockId block = kNull;
  BlockId other = kNull;
  Bytes size = 0;
  Bytes extra = 0;

  bool operator==(const Call&) const = default;
};

/// The bytes that an allocating call asks for. For calloc that is count * size, or the largest size
/// if the product overflows.
Bytes request_of(const Call& call);

/// A sequence of calls: what every engine produces, and what the Runner plays. It names blocks and
/// holds no addresses, so it means the same for every allocator.
///
/// Any list of calls can be played, because the Runner skips a call whose block is not live. The
/// mutator and the shrinker can therefore cut and splice freely.
struct Trace {
  std::vector<Call> calls;
  std::vector<std::string> names;  ///< The user's, by id; otherwise a, b, ... z, aa, ab, ...

  std::string name(BlockId block) const;
};

/// Drops the calls that use a name before it is given or after it is freed, and numbers the
/// blocks in order of appearance.
Trace tidy(const Trace& trace);

}  // namespace heapvet
