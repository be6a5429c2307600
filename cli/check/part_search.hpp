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

/// Nothing if GCC is missing, has built it already, or rejects it.
std::optional<Build> built_with_gcc(const Part& part);

/// Searches one allocator. It fails only if it is wrong however its course may build it: for either
/// word size, and with GCC's order of evaluation too. `part.build` is left as the one judged.
PartSearch search_part(Part& part, const CheckOptions& options);

/// Adds the rules applied, the tiers attempted and the stubs that the search came upon.
void note_what_was_checked(Report& report, const PartSearch& found);

}  // namespace heapvet
