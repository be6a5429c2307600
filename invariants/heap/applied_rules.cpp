#include "invariants/heap/applied_rules.hpp"

#include <algorithm>

#include "invariants/heap/rules.hpp"

namespace heapvet {

void AppliedRules::note(const HeapView& view, bool may_keep_garbage, bool after_collection) {
  using namespace heap_rule;
  if (view.regions.empty()) return;
  // The rules are offered in the same order every time, so a bit tells which are known.
  std::uint32_t bit = 1;
  const auto add_if = [&](bool applies, const Rule& rule) {
    if (applies && (known_ & bit) == 0) {
      rules_.push_back(&rule);
      known_ |= bit;
    }
    bit <<= 1U;
  };
  const auto add_if_any = [&](const auto& items, auto test, const Rule& rule) {
    add_if((known_ & bit) == 0 && std::ranges::any_of(items, test), rule);
  };
  const bool free_lists =
      std::ranges::any_of(view.lists, [](auto& l) { return l.kind == ListKind::FreeBlocks; });
  const bool finds_leaks = view.promises.reclaims && !may_keep_garbage;

  add_if(true, kHeapWalk);
  add_if(view.regions.size() > 1, kChunkList);
  add_if(view.promises.fenced, kFencepost);
  add_if_any(
      view.blocks, [](auto& b) { return b.footer || b.left_size || b.left_free; }, kTagMismatch);
  add_if(view.promises.merges, kAdjacentFree);

  add_if(free_lists, kListLink);
  add_if(free_lists, kUsedOnList);
  add_if(free_lists && view.promises.lists_free, kUnlistedBlock);
  add_if_any(view.lists, [](auto& l) { return is_size_class(l); }, kSizeClass);
  add_if_any(view.lists, [](auto& l) { return l.address_ordered; }, kAddressOrder);
  add_if(!view.bitmaps.empty(), kBitmap);
  add_if(!view.counters.empty(), kCounter);

  add_if_any(view.regions, [](auto& r) { return r.page.has_value(); }, kPageHeader);
  add_if_any(view.lists, [](auto& l) { return l.kind != ListKind::FreeBlocks; }, kPageList);
  for (const Rule* rule : {&kBuddySize, &kBuddyPosition, &kFreeBuddies}) {
    add_if(view.buddies.has_value(), *rule);
  }

  add_if(true, kPayloadBlock);
  add_if(finds_leaks, kLeakedBlock);
  add_if(after_collection, kStaleMark);
  add_if(after_collection, kReachableFreed);
  add_if(after_collection && finds_leaks, kGarbageKept);
}

}  // namespace heapvet
