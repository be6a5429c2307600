#pragma once

#include "checker/verdict/report.hpp"
#include "harness/search/problems.hpp"

namespace heapvet {

// Triage answers "is this the same bug?", so that each is told once. `check` and `fuzz` both pass
// their findings through it, in three steps that each know more than the one before:
//
// 1. harness/search/same_bug.hpp groups shrunk traces by cause. It runs inside the driver, because
//    the search steers around what is already known.
// 2. `one_for_each_mistake` knows which rules one mistake of a student's tends to break.
// 3. `file_finding` knows the blamed function, and the submission's other allocators.

/// Of the problems that one mistake explains, keeps the gravest, and of those the shortest. If
/// there was a second mistake, it shows once the first is mended.
std::vector<Problem> one_for_each_mistake(std::vector<Problem> problems,
                                          const Specification& specification);

/// Adds a finding in one part to the report. The parts of a submission share code, so if another
/// part has the same finding in the same function, that one stands for both.
void file_finding(Report& report, std::size_t part, ReportedFinding finding);

}  // namespace heapvet
