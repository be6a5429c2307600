#include "invariants/heap/check.hpp"

#include "invariants/heap/checks/checks.hpp"

namespace heapvet {

namespace {

Survey& reused_survey() {
  thread_local Survey survey;
  return survey;
}

/// After a violation, the survey is of no use.
Judgement take_survey(const HeapView& view, Survey& survey) {
  return view.damage ? view.damage : survey.take(view);
}

Judgement check_structure(Survey& survey) {
  // Each check relies on those before it; the ones that are not fatal come last.
  for (const auto check :
       {check_fenceposts, check_tags, check_free_lists, check_bitmaps, check_pages, check_counters,
        check_buddies, check_size_classes, check_address_order, check_merging}) {
    if (auto broken = check(survey)) return broken;
  }
  return std::nullopt;
}

}  // namespace

Judgement check_heap(const HeapView& view) {
  Survey& survey = reused_survey();
  if (auto broken = take_survey(view, survey)) return broken;
  return check_structure(survey);
}

Judgement check_payloads(const HeapView& view, std::span<const Extent> live, bool may_keep_garbage,
                         bool after_collection) {
  Survey& survey = reused_survey();
  if (take_survey(view, survey)) return std::nullopt;  // check_heap reports that.
  return check_holdings(survey, live, may_keep_garbage, after_collection);
}

HeapJudgements check_heap_and_payloads(const HeapView& view, std::span<const Extent> live,
                                       bool may_keep_garbage, bool after_collection) {
  Survey& survey = reused_survey();
  if (auto broken = take_survey(view, survey)) return {std::move(broken)};
  Judgement structure = check_structure(survey);
  if (structure && structure->rule->fatal) return {std::move(structure)};
  return {std::move(structure), check_holdings(survey, live, may_keep_garbage, after_collection)};
}

}  // namespace heapvet
