#include "invariants/heap/check.hpp"

#include "invariants/heap/checks/checks.hpp"

namespace heapvet {

Judgement check_heap(const HeapView& view) {
  if (view.damage) return view.damage;
  thread_local Survey survey;
  if (auto broken = survey.take(view)) return broken;

  // Each check relies on those before it; the ones that are not fatal come last.
  for (const auto check :
       {check_fenceposts, check_tags, check_free_lists, check_bitmaps, check_pages, check_counters,
        check_buddies, check_size_classes, check_address_order, check_merging}) {
    if (auto broken = check(survey)) return broken;
  }
  return std::nullopt;
}

}  // namespace heapvet
