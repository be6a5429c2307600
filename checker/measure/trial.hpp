#pragma once

#include "checker/measure/contender.hpp"
#include "checker/measure/load.hpp"

namespace heapvet {

struct TrialOptions {
  MemoryOptions memory;
  double cut_off = 0;
  bool huge_pages = true;  ///< Without them, page faults can outweigh all that an allocator does.
  fs::path shared_folder;  ///< Holds the calls files and the stop file, if there are any.
};

inline constexpr const char* kStopFileName = "stop";

/// One run in a fresh process, confined if it is a submission's. A crash is a result.
TrialResult run_trial(const Contender& contender, const BenchLoad& load, bool timed,
                      const TrialOptions& options);

/// One subject on one workload.
struct Measurement {
  Ending ending = Ending::Finished;
  std::string detail;
  std::uint64_t calls = 0;
  std::uint64_t surveyed_calls = 0;  ///< Those that the measures of space are taken over.
  std::vector<double> repeats;       ///< Nanoseconds a call in each.
  Figures figures;

  std::optional<double> figure(const std::string& key) const;
};

inline bool went_wrong(Ending ending) {
  return ending == Ending::Exhausted || ending == Ending::Failed;
}

/// Notes how a trial ended. One that went wrong voids the figures so far.
void take_ending(Measurement& measurement, const TrialResult& run);

/// Adds one timed run to a measurement, and brings its median and spread up to date.
void add_timing(Measurement& measurement, const TrialResult& run);

}  // namespace heapvet
