#pragma once

#include <functional>
#include <string>
#include <vector>

#include "host/driver/jobs/paths.hpp"

namespace heapvet {

/// Plays one trace and counts its paths. False ends the run.
using FuzzStep = std::function<bool(Trace trace, PathCounts& counts)>;

/// Runs libFuzzer, once in a process, with the trace mutator. Returns its exit status, or nothing
/// if `step` ended it.
std::optional<int> run_libfuzzer(std::vector<std::string> arguments,
                                 const Specification& specification, const FuzzStep& step);

}  // namespace heapvet
