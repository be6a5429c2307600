#include "invariants/heap/check.hpp"

#include "invariants/heap/checks/checks.hpp"

namespace heapvet {

namespace {

Survey& reused_survey() {
  thread_local Survey survey;
  return survey;
}

Judgement check_structure(const HeapView& view, Survey& survey) {
  if (view.damage) return view.damage;
  if (auto broken = survey.take(view)) return broken;

  // Each check relies on those before it; the ones that are not fatal come last.
  for (const auto check :
       {check_fenceposts, check_tags, check_free_lists, check_bitmaps, check_pages, check_counters,
        check_buddies, check_size_classes, check_address_order, check_merging}) {
    if (auto broken = check(survey)) return broken;
  }
  return std::nullopt;
}

}  // namespace

Judgement check_heap(const HeapView& view) { return check_structure(view, reused_survey()); }

Judgement check_payloads(const HeapView& view, std::span<const Extent> live, bool may_keep_garbage,
                         bool after_collection) {
  Survey& survey = reused_survey();
  if (view.damage || survey.take(view)) return std::nullopt;  // check_heap reports those.
  return check_holdings(survey, live, may_keep_garbage, after_collection);
}

HeapJudgements check_heap_and_payloads(const HeapView& view, std::span<const Extent> live,
                                       bool may_keep_garbage, bool after_collection) {
  Survey& survey = reused_survey();
  Judgement structure = check_structure(view, survey);
  if (structure && structure->rule->fatal) return {std::move(structure)};
  return {std::move(structure), check_holdings(survey, live, may_keep_garbage, after_collection)};
}

}  // namespace heapvet
