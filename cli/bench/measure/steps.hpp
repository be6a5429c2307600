#pragma once

#include "cli/bench/results.hpp"
#include "cli/subject/prepare.hpp"

namespace heapvet {

/// What the driver counted while it played a trace: the same on every run.
struct CountedPlay {
  std::vector<std::uint64_t> steps;  ///< Of each call, as far as it got.
  Bytes peak_live = 0;
  Bytes peak_heap = 0;
  std::string failure;  ///< Why it got no further, if it did not end.

  double steps_per_call() const;
};

/// Plays plain calls on the watched build. A fixed arena is made ample. Throws UserError.
std::vector<CountedPlay> count_steps(const Build& build, const std::vector<Trace>& traces);

/// For malloc and then free, the worst growth with blocks of each of these sizes. Empty if the
/// subject gets through no probe.
std::vector<CostGrowth> measure_growth(const Build& build, const std::vector<Bytes>& requests);

/// As it is played for `build`, with the `init` that a fixed arena needs.
Trace largest_probe(const Build& build, Crowd crowd, Bytes request);

}  // namespace heapvet
