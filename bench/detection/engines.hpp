#pragma once

#include <string>
#include <vector>

#include "checker/build/prepare.hpp"

namespace heapvet {

/// One engine's run on one allocator, up to its first catch. Compiling and starting are not timed.
struct Attempt {
  bool caught = false;
  std::uint64_t calls = 0;
  double seconds = 0;  ///< Of CPU.
  std::string rule;    ///< The fault or deviation.
  std::vector<std::string> warnings;
  std::string digest;  ///< Of every address, OS call and statistic; unguided runs only.
};

/// heapvet's search with this part's share of the budget, or its judges alone on random
/// traces.
Attempt run_search(const Prepared& prepared, std::size_t part, bool guided, std::uint64_t budget);

/// bench/baseline on the same sources.
Attempt run_baseline(const Build& build, double cpu_limit);

/// The optimised assembly of all the parts.
std::string object_code(const Prepared& prepared);

}  // namespace heapvet
