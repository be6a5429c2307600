#pragma once

#include <sys/types.h>

#include "host/sandbox/guest.hpp"

namespace heapvet {

/// What a confined process may write: into one file, and into its folders together.
inline constexpr std::uint64_t kConfinedDiskBytes = std::uint64_t{128} << 20U;

/// What becomes a child's standard streams; -1 leaves it ours.
struct StandardStreams {
  int in = -1;
  int out = -1;
  int err = -1;
};

/// Forks, puts the guards in place and executes. A confined child, which needs a `guest`, leads a
/// new process group. Any child is killed when the calling thread ends. Throws UserError.
pid_t start_process(const ProcessRequest& request, StandardStreams streams, const Guest* guest);

}  // namespace heapvet
