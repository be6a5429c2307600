#pragma once

#include "checker/verdict/report.hpp"

namespace heapvet {

/// Adds a finding for each demand of the lab's [cost] table that the submission breaks, and the
/// rules that it applied. A submission with a fault is not measured. Throws UserError for a bad
/// table.
void judge_costs(Report& report);

/// For replay. Growth takes several heaps to see, so this knows the trace of a cost finding and
/// repeats its experiment. It says nothing of any other trace.
void judge_costs(Report& report, const Trace& replayed, const fs::path& input);

/// The variant that the lab compares throughput with.
std::string reference_for(const Prepared& prepared);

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
