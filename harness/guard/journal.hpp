#pragma once

#include <array>
#include <cstdint>

#include "harness/trace/trace.hpp"

namespace heapvet {

/// The trace being played, kept in a mapped file so that it outlives a process that dies.
/// Its layout is the same for 32 and 64 bits.
struct Journal {
  static constexpr std::size_t kCapacity = 16384;
  using Entry = std::array<std::uint64_t, 5>;

  std::uint64_t length = 0;
  std::array<Entry, kCapacity> entries;

  void append(const Call& call) {
    if (length == kCapacity) return;
    entries[static_cast<std::size_t>(length++)] = {static_cast<std::uint64_t>(call.op), call.block,
                                                   call.other, call.size, call.extra};
  }

  /// Safe whatever the dead process left here.
  Trace trace() const {
    Trace trace;
    for (std::size_t index = 0; index < length && index < kCapacity; ++index) {
      const Entry& entry = entries[index];
      trace.calls.push_back({static_cast<Op>(entry[0] % kOpCount), static_cast<BlockId>(entry[1]),
                             static_cast<BlockId>(entry[2]), entry[3], entry[4]});
    }
    return tidy(trace);
  }
};

}  // namespace heapvet
