#pragma once

#include <array>

#include "harness/run/runner.hpp"

namespace heapvet {

/// How many of a trace's calls took each path through the subject, by the path's hash. A path is
/// a set of basic blocks, so it tells one merge case or list position from another.
using PathCounts = std::array<std::uint8_t, std::size_t{1} << 15U>;

/// Plays the trace and adds its paths to `counts`.
const std::vector<Finding>& play_counting(Runner& runner, const Trace& trace, PathCounts& counts);

bool any_is_fatal(const std::vector<Finding>& findings);

}  // namespace heapvet
