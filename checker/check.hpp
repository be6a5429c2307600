#pragma once

#include "checker/verdict/report.hpp"

namespace heapvet {

struct CheckOptions {
  std::string subject;
  std::string lab;
  std::uint64_t seed = 1;
  std::uint64_t budget = 0;  ///< Calls; 0 is the default.
  double seconds = 0;        ///< Replaces the budget.
  std::uint64_t exhaustive_depth = 0;
  bool strict = false;
  std::uint64_t bits =
      0;  ///< 32 or 64, with no second opinion; 0 leaves it to the lab and the Makefile.
};

/// Builds, searches, shrinks, confirms and blames. What the user can mend is `NotChecked`.
Report check(const CheckOptions& options);

/// Builds the subject, lets `examine` add its findings, and gives the verdict.
Report report_on(const CheckOptions& options, const std::function<void(Report&)>& examine);

/// Plays each file on the subject. With `keep_played` the report holds the traces, to show them.
Report replay(const CheckOptions& options, const std::vector<std::string>& files_or_folders,
              bool keep_played);

/// The report's one finding, if it has any, is the file's gravest with the smallest trace found.
Report shrink_file(const CheckOptions& options, const fs::path& file);

}  // namespace heapvet
