#pragma once

#include <cstdint>

#include "invariants/address.hpp"

namespace heapvet {

/// What other work is worth, in steps. A step is one access or one basic block of the subject's.
inline constexpr Bytes kBytesPerStep = 64;
inline constexpr std::uint64_t kStepsPerOsCall = 20;
/// Enough for a plain loop that copies or clears one byte a turn.
inline constexpr std::uint64_t kStepsPerByteHandled = 16;

/// What it costs to read or write a range once. A long one faults its pages in, which takes far
/// longer than moving its bytes.
constexpr std::uint64_t steps_to_touch(Bytes bytes) {
  constexpr Bytes kMostWarm = Bytes{64} << 10U;
  constexpr Bytes kFaultFactor = 32;
  return bytes / kBytesPerStep * (bytes > kMostWarm ? kFaultFactor : 1);
}

/// The subject's clock. Only instrumented code advances it, so it is the same on every machine.
struct Meter {
  static constexpr std::uint64_t kUnlimited = ~std::uint64_t{0} / 2;
  static constexpr unsigned kFullPatience = 256;

  std::uint64_t steps = 0;
  std::uint64_t limit = kUnlimited;  ///< A call that passes it has hung.
  std::uint64_t steps_in_calls = 0;  ///< Those not spent on showing or checking the heap.
  std::uint64_t overhead = 0;        ///< The harness's own work, for a search's budget.
  bool in_call = false;              ///< As opposed to showing or checking the heap.
  Address last_access = 0;
  std::uint64_t path = 0;  ///< Sums a hash of each distinct basic block of the present call.
  std::uint64_t last_call_path = 0;  ///< Tells one way through the allocator from another.

  /// Scales each call's limit. A search lowers it, and confirms a hang at full patience.
  unsigned patience = kFullPatience;

  std::uint64_t work() const { return steps + overhead; }
  void spend(std::uint64_t count) { steps += count; }
  /// An allocator may well run over memory that it has just been given.
  void allow_for_new_memory(Bytes bytes) {
    if (patience == kFullPatience) limit += bytes * kStepsPerByteHandled / 4;
  }
};

inline Meter meter;

}  // namespace heapvet
