#pragma once

#include "cli/check/report.hpp"
#include "harness/run/runner.hpp"

namespace heapvet {

struct Play {
  std::vector<Finding> findings;  ///< The gravest first; not shrunk, not blamed.
  std::uint64_t calls = 0;
  std::uint64_t untried = 0;  ///< Calls that the subject lacks, or that its lab never makes.
  bool killed_driver = false;

  bool fails() const { return !findings.empty() && findings[0].severity > Severity::Warning; }
};

struct Plays {
  std::vector<Play> plays;  ///< One a trace.
  std::vector<const Rule*> rules_applied;
};

/// Plays the traces in one driver. One that brings the driver down gets a crash as its finding.
Plays play_all(const Build& build, const std::vector<Trace>& traces);

}  // namespace heapvet
