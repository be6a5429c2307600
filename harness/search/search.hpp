#pragma once

// Public interface: build on this header.

#include <functional>

#include "harness/search/problems.hpp"

namespace heapvet {

inline constexpr std::uint64_t kDefaultBudget = 2'000'000;

struct SearchOptions {
  std::uint64_t seed = 1;
  /// In calls. A slow subject gets fewer: its steps are charged too.
  std::uint64_t budget = kDefaultBudget;
  double seconds = 0;       ///< Replaces the budget.
  bool guided = true;       ///< False is a baseline: random traces with no feedback.
  bool first_only = false;  ///< Stop at the first fault or deviation.
  std::function<void(std::uint64_t calls)> progress;
  BlocksSince blocks_since;  ///< If given, coverage helps to tell one bug from two.
};

struct SearchResult {
  std::vector<Problem> problems;
  std::uint64_t traces = 0;
  std::uint64_t failing_traces = 0;  ///< Those that a fault ended.
  std::uint64_t calls = 0;
  bool served = false;  ///< Whether any request at all got a block.

  /// Until the first fault or deviation was seen, before any shrinking of it.
  std::optional<std::uint64_t> calls_to_first;
  double cpu_seconds_to_first = 0;
  /// Rules that were broken too, most likely by the mistake behind one of the problems.
  std::vector<const Rule*> symptoms;
};

/// With a budget, the same subject and seed give the same result on any machine.
SearchResult search(Runner& runner, const SearchOptions& options);

}  // namespace heapvet
