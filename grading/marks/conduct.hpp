#pragma once

#include "checker/cost/costs.hpp"
#include "grading/marks/rubric.hpp"

namespace heapvet {

/// What marks rest on besides the findings, for one part of a submission.
///
/// An allocator that crashes on its first call breaks one rule only, because no other could be
/// tried. So a faulty part also plays everyday traces, and earns only the share that it finishes.
struct PartConduct {
  unsigned everyday_traces = 0;
  std::vector<const Rule*> breakdowns;  ///< The fault that ended each trace that it did not.

  Performance performance;
};

/// Runs only what the rubric and the findings call for.
PartConduct observe_conduct(const Report& report, std::size_t part, const Rubric& rubric);

}  // namespace heapvet
