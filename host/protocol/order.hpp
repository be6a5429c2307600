#pragma once

#include "harness/guard/journal.hpp"
#include "host/protocol/jobs.hpp"

namespace heapvet {

/// What the driver reads on its standard input.
struct Order {
  AllJobs::Request job;
  std::string module;
  std::string variant;  ///< Empty for a submission.
  Specification specification;
  std::string shared_file;  ///< Holds a SharedState.
  /// The submission is never given it, so it cannot print a reply of its own.
  std::string token;
};

/// What the driver writes on its standard output.
struct Reply {
  std::optional<AllJobs::Answer> answer;
  std::string error;    ///< Why there is no answer.
  bool loaded = false;  ///< If so, the error is the driver's own.
  std::string token;
};

/// The driver maps this file, so the command can read it during the job, and after a crash.
/// Its layout is the same for 32 and 64 bits.
struct SharedState {
  Progress progress;
  Journal journal;
};

}  // namespace heapvet
