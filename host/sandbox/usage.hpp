#pragma once

#include <sys/types.h>

#include "host/sandbox/process.hpp"

namespace heapvet {

/// What running processes use at one moment.
struct ProcessUsage {
  double cpu_seconds = 0;          ///< With that of their finished children.
  std::uint64_t memory_bytes = 0;  ///< Resident or swapped, and page tables.
  std::uint64_t threads = 0;
  bool busy = false;  ///< Running, or waiting for a processor or a disk.
};

ProcessUsage usage_of(const std::vector<pid_t>& processes);

/// The process and those of the group that it leads. This looks at every process of the machine.
std::vector<pid_t> group_of(pid_t leader);

/// The space taken under these paths; each entry counts as a block at least.
std::uint64_t disk_bytes_under(const std::vector<fs::path>& paths);

}  // namespace heapvet
