#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "invariants/address.hpp"

namespace heapvet {

/// The numbers are stored in corpus files: add at the end.
enum class Op : std::uint8_t {
  Malloc,       ///< block = malloc size
  Free,         ///< free block                  (block may be kNull)
  Realloc,      ///< block = realloc other size  (other may be kNull)
  Calloc,       ///< block = calloc extra size
  Init,         ///< init [size [extra]]         (arena length, basic block; 0 is the default)
  FailOs,       ///< fail-os size [onward]       (the size-th request from now; extra = onward)
  Aligned,      ///< block = aligned extra size  (extra is the alignment)
  Release,      ///< release
  FreeAgain,    ///< free-again block            (the address that block had)
  FreeInside,   ///< free-inside block size      (size bytes into the payload)
  FreeForeign,  ///< free-foreign                (a pointer outside the heap)
  MoveBreak,    ///< move-break size             (somebody else calls sbrk)
  Root,         ///< root block [extra]          (a root, extra bytes into the payload)
  Unroot,       ///< unroot block
  Link,         ///< link block size other [extra]  (the word at block+size = other+extra, or NULL)
  Collect,      ///< collect
  Fill,         ///< fill size|mixed             (the byte that later payloads hold; 256 is mixed)
};
inline constexpr std::size_t kOpCount = 17;
inline constexpr Bytes kMixedFill = 256;

/// The keyword of the text format.
std::string_view name_of(Op op);

/// Blocks are named by small numbers, which may be used again.
using BlockId = std::uint32_t;
inline constexpr BlockId kNull = ~BlockId{0};

struct Call {
  Op op = Op::Malloc;
  BlockId block = kNull;
  BlockId other = kNull;
  Bytes size = 0;
  Bytes extra = 0;

  bool operator==(const Call&) const = default;
};

constexpr bool assigns(Op op) {
  return op == Op::Malloc || op == Op::Realloc || op == Op::Calloc || op == Op::Aligned;
}

/// Any list of calls can be played: the Runner skips one whose block is not live.
struct Trace {
  std::vector<Call> calls;
  std::vector<std::string> names;  ///< The user's, by id; otherwise a, b, ... z, aa, ab, ...

  std::string name(BlockId block) const;
};

/// Drops the calls that use a name before it is given or after it is freed, and numbers the
/// blocks in order of appearance.
Trace tidy(const Trace& trace);

}  // namespace heapvet
