#pragma once

// Public interface: build on this header.

#include <cstdint>
#include <optional>

#include "harness/exhaustive/bounds.hpp"

namespace heapvet {

struct Exploration {
  unsigned depth = 0;        ///< Completed. Less than asked after a finding, or past the limit.
  std::uint64_t states = 0;  ///< Distinct ones reached, the fresh heap included.
  std::uint64_t traces = 0;
  std::uint64_t calls = 0;
  std::optional<Trace> failing;  ///< No shorter sequence within the bounds has a finding.
};

enum class Merging {
  EqualStates,  ///< Goes on from a state once, by the first sequence that reaches it.
  None,         ///< Goes on from every sequence: the slow way, against which merging is tested.
};

/// Plays every sequence of calls within the bounds, shortest first, until one has a finding.
/// A subject that cannot show its heap has no two states known to be equal.
Exploration explore(Runner& runner, const Bounds& bounds, Merging merging = Merging::EqualStates);

}  // namespace heapvet
