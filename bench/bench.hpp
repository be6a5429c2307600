#pragma once

#include "checker/measure/load.hpp"

namespace heapvet {

inline constexpr double kAutomaticCutOff = -1;

struct BenchOptions {
  std::vector<std::string> subjects;
  std::vector<std::string> workloads;
  std::vector<std::string> traces;
  WorkloadOptions sizes;
  std::string lab;
  std::string against;
  MemoryArguments memory;
  std::uint64_t repeats = 3;
  double cut_off = kAutomaticCutOff;
  bool small_pages = false;
  std::string format = "text";
  std::string out;
};

/// Measures the subjects side by side, and prints the results. Returns the exit status.
int run_bench(const BenchOptions& options);

}  // namespace heapvet
