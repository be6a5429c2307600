#pragma once

// Public interface: build on this header.

#include "harness/search/same_bug.hpp"

namespace heapvet {

/// The smallest trace found that breaks the same rule at least as gravely.
Trace shrink(Runner& runner, const Trace& trace, const Finding& finding);

}  // namespace heapvet
