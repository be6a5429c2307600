#pragma once

#include "checker/build/prepare.hpp"
#include "harness/workloads/growth.hpp"
#include "host/protocol/jobs.hpp"

namespace heapvet {

double steps_per_call(const CountedPlay& play);

/// Plays plain calls on the watched build. A fixed arena is made ample. Throws UserError.
std::vector<CountedPlay> count_steps(const Build& build, const std::vector<Trace>& traces);

/// The worst that the probes saw of one operation.
struct CostGrowth {
  Op op = Op::Malloc;
  Growth growth = Growth::Constant;
  Crowd crowd = Crowd::LiveBlocks;
  Bytes request = 0;
  StepCurve steps = {};
};

/// For malloc and then free, the worst growth with blocks of each of these sizes. Empty if the
/// subject gets through no probe.
std::vector<CostGrowth> measure_growth(const Build& build, const std::vector<Bytes>& requests);

/// As it is played for `build`, with the `init` that a fixed arena needs.
Trace largest_probe(const Build& build, Crowd crowd, Bytes request);

}  // namespace heapvet
