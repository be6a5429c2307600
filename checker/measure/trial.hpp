#pragma once

#include "checker/measure/contender.hpp"
#include "checker/measure/load.hpp"
#include "checker/measure/memory_options.hpp"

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

}  // namespace heapvet
