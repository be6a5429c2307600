#pragma once

#include <functional>

#include "checker/build/prepare.hpp"
#include "checker/campaign/folder.hpp"
#include "host/protocol/jobs.hpp"

namespace heapvet {

/// Traces and calls add up. Findings may be the same ones, so the larger count stands.
void add_progress(Progress& sum, const Progress& more);

/// A stretch of a campaign: one libFuzzer a job, each in a confined driver of its own.
struct RoundRequest {
  std::uint64_t jobs = 1;
  double seconds = 0;
  std::uint64_t seed = 0;
  std::vector<std::string> flags;  ///< The user's, for libFuzzer.
  std::vector<Trace> known;        ///< What is not to be shrunk again.
  /// Called a few times a second. False ends the round.
  std::function<bool(const Progress&)> tick;
};

struct RoundResult {
  struct Death {
    std::string how;
    Trace trace;
  };

  Progress tally;
  bool finished = false;  ///< libFuzzer met a limit that the user's flags gave it.
  std::vector<Death> deaths;
};

/// Throws UserError for a word that is no flag, or a flag that cannot work in a confined driver.
void check_libfuzzer_flags(const std::vector<std::string>& flags);

/// Throws UserError if libFuzzer rejects the flags.
RoundResult run_round(const Build& build, const CampaignFolder& folder,
                      const RoundRequest& request);

}  // namespace heapvet
