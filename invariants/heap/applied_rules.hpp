#pragma once

#include <vector>

#include "invariants/heap/heap_view.hpp"

namespace heapvet {

/// The structural rules that had something to judge, so that a report claims no others.
class AppliedRules {
 public:
  /// For each view that goes to `check_heap` and `check_payloads`, with the same flags.
  void note(const HeapView& view, bool may_keep_garbage, bool after_collection);

  const std::vector<const Rule*>& rules() const { return rules_; }

 private:
  std::uint32_t known_ = 0;
  std::vector<const Rule*> rules_;
};

}  // namespace heapvet
