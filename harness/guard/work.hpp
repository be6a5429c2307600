#pragma once

// How work is counted. A search and a hang are both measured in steps rather than in seconds, so
// that one seed gives one result on every machine. A step is one memory access or one basic block
// of the subject's. Changing a price here changes which traces a search plays.

#include <algorithm>
#include <cstdint>
#include <utility>

#include "invariants/address.hpp"
#include "invariants/assert.hpp"

namespace heapvet {

/// Setting or copying a cache line of warm memory counts as one step.
inline constexpr Bytes kBytesPerStep = 64;
inline constexpr std::uint64_t kStepsPerOsCall = 20;
/// Enough for a plain loop that copies or clears one byte per iteration.
inline constexpr std::uint64_t kStepsPerByteHandled = 16;

// The three prices of cold memory, which is in no cache and often not even resident.

/// What it costs to read or write a range once. A long one faults its pages in, which takes far
/// longer than moving its bytes.
constexpr std::uint64_t steps_to_touch(Bytes bytes) {
  constexpr Bytes kMostWarm = Bytes{64} << 10U;
  constexpr Bytes kFaultFactor = 32;
  return bytes / kBytesPerStep * (bytes > kMostWarm ? kFaultFactor : 1);
}

/// Setting this many cold bytes takes as long as setting the returned number of warm ones.
constexpr Bytes cost_to_set_cold(Bytes bytes) { return 8 * bytes; }
/// The same for giving a range to the kernel, and faulting a few of its pages back in.
constexpr Bytes cost_to_discard(Bytes bytes) { return (Bytes{1} << 20U) + bytes / 512; }

/// The clock of one run. Only instrumented code and the prices above advance it.
///
/// The instrumentation callbacks use these fields on every step, so they are plain and public.
/// `limit`, `in_call` and `path` belong to the call that is running. They are like a processor's
/// registers: `Guard::switch_to` saves them when another call takes its turn.
struct Meter {
  static constexpr std::uint64_t kUnlimited = ~std::uint64_t{0} / 2;
  static constexpr unsigned kFullPatience = 256;

  std::uint64_t steps = 0;
  std::uint64_t limit = kUnlimited;  ///< The running call has hung if `steps` passes this.
  std::uint64_t steps_in_calls = 0;  ///< The steps not spent on showing or checking the heap.
  std::uint64_t overhead = 0;        ///< The harness's own work, for a search's budget.
  bool in_call = false;              ///< False while the subject only shows or checks its heap.
  Address last_access = 0;
  std::uint64_t path = 0;  ///< Sums a hash of each distinct basic block of the running call.
  std::uint64_t last_call_path = 0;  ///< Tells one way through the allocator from another.

  /// Multiplies the steps that a call may take. Set it with a ScopedTimeout.
  unsigned patience = kFullPatience;

  std::uint64_t work() const { return steps + overhead; }
  void spend(std::uint64_t count) { steps += count; }
  /// Charges for reading or writing a range once.
  void charge_touch(Bytes bytes) { overhead += steps_to_touch(bytes); }
  /// Charges a cost that is given in warm bytes, as `AddressSpace::scrub` returns it.
  void charge_bytes(Bytes cost) { overhead += cost / kBytesPerStep; }

  bool has_full_timeout() const { return patience == kFullPatience; }
  /// For a subject that proved slow but not stuck. It lasts as long as the present ScopedTimeout.
  void lengthen_timeout() { patience = std::min(4 * patience, kFullPatience); }
  /// An allocator may well loop over memory that it has just been given.
  void allow_for_new_memory(Bytes bytes) {
    if (has_full_timeout()) limit += bytes * kStepsPerByteHandled / 4;
  }
};

/// Sets how long a call may run before it counts as hung, until the end of the scope.
///
/// Waiting in full for every endless loop would use up a search's budget in a few traces. So
/// whatever plays many traces uses a short timeout, and confirms a hang with the full one.
class [[nodiscard]] ScopedTimeout {
 public:
  static constexpr unsigned kShort = 1;
  static constexpr unsigned kMedium = 8;  ///< For one replay that records every access.
  static constexpr unsigned kFull = Meter::kFullPatience;

  ScopedTimeout(Meter& clock, unsigned level)
      : meter_(clock), outer_(std::exchange(clock.patience, level)) {
    HEAPVET_ASSERT(level >= kShort && level <= kFull);
  }
  ~ScopedTimeout() { meter_.patience = outer_; }
  ScopedTimeout(const ScopedTimeout&) = delete;
  ScopedTimeout& operator=(const ScopedTimeout&) = delete;

 private:
  Meter& meter_;
  unsigned outer_;
};

}  // namespace heapvet
