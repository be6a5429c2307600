#pragma once

#include "checker/build/prepare.hpp"

namespace heapvet {

/// What a rubric can give points for, over the small size of every standard workload.
struct Performance {
  /// Means, the same on every run. A workload that the subject cannot finish has utilisation 0.
  double utilisation = 0;
  double steps_per_call = 0;
  /// The reference's time over the subject's, in the same run. Empty unless it was timed
  /// throughout.
  std::optional<double> throughput;
  std::string trouble;  ///< Why a workload was not finished, or not timed.
};

Performance measure_performance(const Prepared& prepared, const Part& part, bool with_throughput);

/// The subject's time over the reference's. Throws UserError if it cannot be timed.
double measure_slowdown(const Prepared& prepared, const Part& part);

}  // namespace heapvet
