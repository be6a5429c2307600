#pragma once

#include <fmt/core.h>

#include "invariants/broken.hpp"
#include "invariants/heap/checks/survey.hpp"
#include "invariants/heap/rules.hpp"

namespace heapvet {

Judgement check_fenceposts(Survey& survey);
Judgement check_tags(Survey& survey);
Judgement check_counters(Survey& survey);
Judgement check_merging(Survey& survey);

Judgement check_free_lists(Survey& survey);
Judgement check_bitmaps(Survey& survey);
Judgement check_size_classes(Survey& survey);
Judgement check_address_order(Survey& survey);

/// Reports `rule` unless each member's back link names the member before it.
Judgement check_back_links(const HeapView& view, const ListView& list, const Rule& rule);

Judgement check_pages(Survey& survey);
Judgement check_buddies(Survey& survey);

/// `check_payloads`, on a survey that is already taken.
Judgement check_holdings(Survey& survey, std::span<const Extent> live, bool may_keep_garbage,
                         bool after_collection);

}  // namespace heapvet
