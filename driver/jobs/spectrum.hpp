#pragma once

#include <vector>

#include "harness/run/runner.hpp"

namespace heapvet {

/// How a basic block of the failing trace divides the failing traces from the passing ones.
struct Suspect {
  Address pc = 0;
  double failing_share = 0;  ///< Of the failing traces, those that ran it.
  double passing_share = 0;
};

/// Plays many short traces, near the failing one and far from it.
std::vector<Suspect> spectrum_of(Runner& runner, const Trace& trace, const Finding& finding);

}  // namespace heapvet
