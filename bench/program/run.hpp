#pragma once

#include "checker/measure/load.hpp"

namespace heapvet {

struct RunOptions {
  std::string subject;
  std::vector<std::string> program;
  std::string lab;
  std::string part;
  MemoryArguments memory;
  bool check = false;
  std::uint64_t check_every = 0;
  std::string format = "text";
};

/// Runs a real program on an allocator, and sums it up on stderr. Returns the exit status.
int run_preloaded(const RunOptions& options);

/// Saves a real program's calls as traces, in the file or folder `out`. Returns its exit status.
int record_program(const std::vector<std::string>& program, const fs::path& out);

}  // namespace heapvet
