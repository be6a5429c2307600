#pragma once

#include <vector>

#include "harness/run/runner.hpp"

namespace heapvet {

/// realloc and calloc where they are stubs: they fail or exit at once, touching no memory.
std::vector<Op> stubbed_operations(Runner& runner);

/// The largest request that a fresh arena of this set-up serves; 0 if there is none.
Bytes fresh_capacity(Runner& runner, const Setup& setup);

/// The directed tests: traces that chance would not write, such as the largest request, long
/// cycles and a ladder of sizes. `capacity` is the fresh capacity of an arena, or 0.
std::vector<Trace> set_pieces(const Specification& specification, Bytes capacity);

}  // namespace heapvet
