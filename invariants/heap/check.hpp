#pragma once

// Public interface: build on this header.

#include <span>

#include "invariants/heap/heap_view.hpp"

namespace heapvet {

/// The first structural rule that the heap breaks; a fatal one, if it breaks any.
Judgement check_heap(const HeapView& view);

/// Compares the heap with the payloads that the program holds: each must
/// lie in a block in use, and no other block is in use unless `may_keep_garbage`. Just after a
/// collection, `live` is the reachable payloads and the collector's rules are reported.
Judgement check_payloads(const HeapView& view, std::span<const Extent> live, bool may_keep_garbage,
                         bool after_collection = false);

struct HeapJudgements {
  Judgement structure;
  Judgement payloads;  ///< Not checked if the walk stopped early, or `structure` is fatal.
};

/// Both of the above, for less than the two cost apart.
HeapJudgements check_heap_and_payloads(const HeapView& view, std::span<const Extent> live,
                                       bool may_keep_garbage, bool after_collection);

}  // namespace heapvet
