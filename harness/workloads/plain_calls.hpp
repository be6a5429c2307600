#pragma once

#include "harness/workloads/call_stream.hpp"

namespace heapvet {

/// A trace's allocations and frees alone, such that a player need check nothing: each free and
/// realloc is of a live block, each other name is unused, and names are as small as they can be.
std::vector<Call> plain_calls(const Trace& trace);

/// Follows the bytes that plain calls keep live.
class LiveBytes {
 public:
  void apply(const Call& call);

  Bytes now() const { return now_; }
  Bytes peak() const { return peak_; }
  Bytes size_of(BlockId block) const { return sizes_[block]; }

  /// A length that leaves a fixed arena room for headers, rounding and fragmentation.
  Bytes ample_arena() const;

 private:
  std::vector<Bytes> sizes_;
  Bytes now_ = 0;
  Bytes peak_ = 0;
  std::uint64_t blocks_ = 0;
  std::uint64_t most_blocks_ = 0;
};

/// Saturates, where calloc's product overflows.
Bytes requested_bytes(const Call& call);

}  // namespace heapvet
