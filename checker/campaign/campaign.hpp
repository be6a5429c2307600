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

struct CorpusChange {
  std::size_t considered = 0;
  std::size_t changed = 0;        ///< Added or removed.
  std::vector<fs::path> failing;  ///< Never added, and never removed.
};

/// Adds those inputs that take the subject down a path which the corpus does not.
CorpusChange merge_corpus(const CheckOptions& subject, const fs::path& corpus,
                          const std::vector<std::string>& files_or_folders);

/// Removes the inputs whose paths shorter ones take too. Trace text and subfolders stay.
CorpusChange minimise_corpus(const CheckOptions& subject, const fs::path& corpus);

/// Shrinks a failing input and writes it as CORPUS/regressions/NAME.trace, which it returns.
/// The name is by default the rule's.
fs::path adopt_regression(const CheckOptions& subject, const fs::path& file, const fs::path& corpus,
                          std::string name);

}  // namespace heapvet
