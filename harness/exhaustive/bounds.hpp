#pragma once

// Public interface: build on this header.

#include <vector>

#include "harness/run/runner.hpp"

namespace heapvet {

/// What "every sequence of calls" ranges over.
struct Bounds {
  std::vector<Call> opening;  ///< Sets up the tiny heap; not counted in the depth.
  std::vector<Bytes> sizes;
  unsigned depth = 0;
  /// Beside malloc and free, also realloc, root and collect where they are offered.
  bool more_operations = false;
};

/// The subject's smallest set-up with room for three blocks above the least size, two further
/// requests to the OS, and at least five sizes at which its behaviour changes, found by trying it.
Bounds tiny_heap_bounds(Runner& runner, const SimulatedOs& os, unsigned depth);

}  // namespace heapvet
