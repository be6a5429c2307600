#pragma once

#include "checker/verdict/judge.hpp"
#include "checker/verdict/report.hpp"

namespace heapvet {

/// The Judge whose experiments are real: each is a job for the driver.
class DriverJudge final : public Judge {
  PartSearch search(const Build& build, const SearchJob& job) override;
  ReplayJob::Answer play(const Build& build, const std::vector<Trace>& traces) override;
  void require_i386() override;
};

/// Adds the numbers written in the source to the sizes that are searched: its size classes and
/// thresholds are among them.
void add_literal_sizes(Build& build);

/// Adds the rules applied, the tiers attempted and the stubs that the search came upon.
void note_what_was_checked(Report& report, const PartSearch& found);

/// Adds each as a warning that names its cause.
void report_overruled(Report& report, std::size_t part, const std::vector<Overruled>& faults);

/// Confirms each problem in a fresh process, blames it, and adds it to the report through triage.
void report_problems(Report& report, std::size_t part, const std::vector<Problem>& problems);

}  // namespace heapvet
