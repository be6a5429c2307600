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

}  // namespace heapvet
