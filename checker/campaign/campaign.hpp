#pragma once

#include "checker/check.hpp"

namespace heapvet {

struct FuzzOptions {
  CheckOptions check;  ///< With 0 seconds it goes on until it is interrupted.
  std::uint64_t jobs = 1;
  std::string out;
  std::string seeds;               ///< A file or folder of traces to add to the corpus first.
  std::vector<std::string> flags;  ///< For libFuzzer.
};

struct CampaignResult {
  Report report;
  fs::path folder;  ///< Empty if the campaign did not start.
};

/// Resumes the campaign in `out`, and reports on all that it has found which still breaks a rule.
/// SIGINT, SIGTERM and SIGHUP end it early, with the same report.
CampaignResult fuzz(const FuzzOptions& options);

}  // namespace heapvet
