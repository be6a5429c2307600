#pragma once

#include "cli/check/check.hpp"
#include "harness/search/problems.hpp"

namespace heapvet {

struct PartSearch {
  std::vector<Problem> problems;
  std::uint64_t traces = 0;
  std::uint64_t failing_traces = 0;
  std::uint64_t calls = 0;
  bool killed_driver = false;
  std::vector<const Rule*> rules_applied;
  std::vector<std::pair<Address, bool>> blocks;  ///< Each basic block, and whether it ran.
  std::vector<std::string> stubs;
  std::vector<std::string> tiers;

  bool fails() const;
};

/// Adds the numbers written in the source to the sizes that are searched: its size classes and
/// thresholds are among them.
void add_literal_sizes(Build& build);

/// Searches one allocator. Where its course also builds for i386, it fails only if it is wrong for
/// both word sizes; `part.build` is left as the one that the result is about.
PartSearch search_part(Part& part, const CheckOptions& options);

}  // namespace heapvet
