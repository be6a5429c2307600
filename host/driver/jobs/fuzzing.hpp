#pragma once

#include "harness/run/runner.hpp"

namespace heapvet {

/// How many of a trace's calls took each path through the subject, by the path's hash. A path is
/// a set of basic blocks, so it tells one merge case or list position from another.
using PathCounts = std::array<std::uint8_t, std::size_t{1} << 15U>;

/// Plays the trace and adds its paths to `counts`.
const std::vector<Finding>& play_counting(Runner& runner, const Trace& trace, PathCounts& counts);

/// Plays one trace and counts its paths. False ends the run.
using FuzzStep = std::function<bool(Trace trace, PathCounts& counts)>;

/// Runs libFuzzer, once in a process, with the trace mutator. Returns its exit status, or nothing
/// if `step` ended it.
std::optional<int> run_libfuzzer(std::vector<std::string> arguments,
                                 const Specification& specification, const FuzzStep& step);

}  // namespace heapvet
