#pragma once

#include <span>

#include "invariants/heap/heap_view.hpp"

namespace heapvet {

/// The first structural rule that the heap breaks.
Judgement check_heap(const HeapView& view);

/// Compares the heap with the payloads that the program holds, given in address order: each must
/// lie in a block in use, and no other block is in use unless `may_keep_garbage`.
Judgement check_payloads(const HeapView& view, std::span<const Extent> live, bool may_keep_garbage);

}  // namespace heapvet
