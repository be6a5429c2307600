#pragma once

#include "harness/compose/sizes.hpp"
#include "harness/search/tuning.hpp"

namespace heapvet {

/// The traces of one weight that took a new path through the subject, kept to be varied.
///
/// A search has a Corpus for each weight, and plays next for the one that is furthest behind its
/// share of the work. With only one, the few heavy traces would take nearly all the time.
struct Corpus {
  Weight weight;
  std::uint64_t share;
  std::size_t longest_kept;  ///< In calls.
  std::uint64_t work = 0;    ///< The steps spent so far on traces of this weight.
  std::vector<Trace> kept;

  /// Keeps the first `length` calls.
  void keep(Trace trace, std::size_t length, Random& random) {
    HEAPVET_ASSERT(length <= trace.calls.size() && length <= longest_kept);
    trace.calls.resize(length);
    if (kept.size() < tuning::kMostKept) kept.emplace_back();
    (kept.back().calls.empty() ? kept.back() : kept[random.index(kept.size())]) = tidy(trace);
  }
};

}  // namespace heapvet
