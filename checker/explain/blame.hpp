#pragma once

#include "checker/verdict/report.hpp"
#include "harness/run/runner.hpp"

namespace heapvet {

/// The finding as it stands, with no suspects.
ReportedFinding unexplained(const Finding& finding, Trace trace);

/// Plays the trace in a fresh process, and ranks the lines that may be to blame.
/// Nothing if the finding does not show there.
std::optional<ReportedFinding> confirm_and_blame(const Build& build, const Finding& finding,
                                                 const Trace& trace);

}  // namespace heapvet
