#pragma once

#include "checker/build/prepare.hpp"
#include "host/protocol/jobs.hpp"

namespace heapvet {

/// Plays the traces in one driver. One that brings the driver down gets a crash as its finding.
ReplayJob::Answer play_all(const Build& build, const std::vector<Trace>& traces);

}  // namespace heapvet
