#pragma once

#include "cli/bench/contender.hpp"
#include "cli/bench/measure/load.hpp"
#include "cli/bench/memory_options.hpp"

namespace heapvet {

struct MeterOptions {
  MemoryOptions memory;
  double cut_off = 0;
  bool huge_pages = true;  ///< Without them, page faults can outweigh all that an allocator does.
  fs::path shared_folder;  ///< Holds the calls files and the stop file, if there are any.
};

inline constexpr const char* kStopFileName = "stop";

/// One run in a fresh process, confined if it is a submission's. A crash is a result.
MeterResult run_meter(const Contender& contender, const BenchLoad& load, bool timed,
                      const MeterOptions& options);

}  // namespace heapvet
