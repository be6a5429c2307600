#pragma once

#include <vector>
#include "host/protocol/native.hpp"

namespace heapvet {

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
