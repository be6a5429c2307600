#pragma once

#include <bit>
#include <cstdint>
#include <initializer_list>
#include <iterator>
#include <utility>

#include "invariants/assert.hpp"

namespace heapvet {

/// SplitMix64. The standard distributions differ between libraries, and a seed must mean the same
/// traces everywhere.
class Random {
 public:
  explicit Random(std::uint64_t seed) : state_(mix(seed)), ready_(mix(state_ += kIncrement)) {}

  static constexpr std::uint64_t mix(std::uint64_t value) {
    value = (value ^ (value >> 30U)) * 0xBF58476D1CE4E5B9U;
    value = (value ^ (value >> 27U)) * 0x94D049BB133111EBU;
    return value ^ (value >> 31U);
  }

  /// Each value is made one draw early, so that a branch on it need not wait for the mixing.
  std::uint64_t next() { return std::exchange(ready_, mix(state_ += kIncrement)); }
  std::uint64_t below(std::uint64_t bound) {
    return bound >> 32U == 0 ? (next() >> 32U) * bound >> 32U : next() % bound;
  }
  std::size_t index(std::size_t count) { return static_cast<std::size_t>(below(count)); }
  std::uint64_t between(std::uint64_t low, std::uint64_t high) {
    HEAPVET_ASSERT(low <= high);
    return low + below(high - low + 1);
  }
  bool one_in(std::uint64_t count) { return below(count) == 0; }
  bool percent(unsigned chance) { return below(100) < chance; }

  /// From 1 to `most`, each power of two as likely as the next.
  std::uint64_t up_to_any_scale(std::uint64_t most) {
    const std::uint64_t low = std::uint64_t{1}
                              << below(static_cast<unsigned>(std::bit_width(most)));
    return between(low, most / 2 < low ? most : 2 * low - 1);
  }

  const auto& pick(const auto& choices) { return choices[index(std::size(choices))]; }
  template <class T>
  T pick(std::initializer_list<T> choices) {
    return choices.begin()[index(choices.size())];
  }

 private:
  static constexpr std::uint64_t kIncrement = 0x9E3779B97F4A7C15U;

  std::uint64_t state_;
  std::uint64_t ready_;
};

}  // namespace heapvet
