#pragma once

#include "harness/run/runner.hpp"

namespace heapvet {

/// The finding that breaks the same rule as `model`, at least as gravely; null if there is none.
const Finding* find_like(const std::vector<Finding>& findings, const Finding& model);

/// The smallest trace found that breaks the same rule at least as gravely.
Trace shrink(Runner& runner, const Trace& trace, const Finding& finding);

}  // namespace heapvet
