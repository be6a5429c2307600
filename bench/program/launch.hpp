#pragma once

#include "base/files.hpp"
#include "host/protocol/native.hpp"
#include "host/protocol/shim_journal.hpp"

namespace heapvet {

struct ProcessJournal {
  fs::path file;
  JournalHeader header = {};

  std::string program() const;
  std::string failure() const;
  std::uint64_t calls() const { return header.allocations + header.reallocations + header.frees; }
};

struct Launched {
  int status = 0;  ///< As a shell gives it: the exit status, or 128 plus the signal.
  int signal = 0;
  double seconds = 0;
  double cpu_seconds = 0;
  std::vector<ProcessJournal> journals;  ///< The oldest first; never empty.
};

/// Runs the user's program on our streams, unconfined, with the shim in every process that it
/// starts. The journals last as long as `folder`. Throws UserError.
Launched launch_preloaded(const std::vector<std::string>& program, const ShimRequest& request,
                          const fs::path& also_preloaded, const WorkFolder& folder);

}  // namespace heapvet
