// The free lists, against the blocks that the walk found.

#include <algorithm>
#include <bit>

#include "invariants/heap/checks/checks.hpp"

namespace heapvet {
namespace {

Judgement check_members(const Survey& survey, const ListView& list, std::vector<char>& listed) {
  const HeapView& view = survey.view();
  for (const Address member : list.members) {
    const BlockView* block = survey.block_around(member);
    if (block == nullptr || block->extent.start != member || block->state == BlockState::Fence) {
      return broken(heap_rule::kListLink, {}, "list '{}' leads to {}, where no block starts",
                    list.name, view.place_of(member));
    }
    if (!block->is_free()) {
      return broken(heap_rule::kUsedOnList, header_of(*block),
                    "the block of {} bytes at {} is in use, and also on list '{}'",
                    block->extent.size, view.place_of(member), list.name);
    }
    char& seen = listed[static_cast<std::size_t>(block - view.blocks.data())];
    if (seen != 0) {
      return broken(heap_rule::kListLink, header_of(*block),
                    "list '{}' leads to the block at {}, which is already listed", list.name,
                    view.place_of(member));
    }
    seen = 1;
  }
  if (list.rover != 0 && std::count(list.members.begin(), list.members.end(), list.rover) == 0) {
    return broken(heap_rule::kListLink, {}, "the rover is at {}, which is not on list '{}'",
                  view.place_of(list.rover), list.name);
  }
  return check_back_links(view, list, heap_rule::kListLink);
}

}  // namespace

Judgement check_back_links(const HeapView& view, const ListView& list, const Rule& rule) {
  std::optional<Address> expected = list.before_head;
  const std::size_t count = std::min(list.members.size(), list.back_links.size());
  for (std::size_t index = 0; index < count; ++index) {
    if (expected && list.back_links[index] != *expected) {
      return broken(rule, {}, "on list '{}', the member at {} links back to {}, but {}", list.name,
                    view.place_of(list.members[index]), view.place_of(list.back_links[index]),
                    index == 0 ? "is the head" : "follows the one at " + view.place_of(*expected));
    }
    expected = list.members[index];
  }
  return std::nullopt;
}

Judgement check_free_lists(Survey& survey) {
  const HeapView& view = survey.view();
  std::vector<char>& listed = survey.fresh_flags(view.blocks.size());
  for (const ListView& list : view.lists) {
    if (list.kind != ListKind::FreeBlocks) continue;
    if (auto violation = check_members(survey, list, listed)) return violation;
  }
  if (!view.promises.lists_free) return std::nullopt;
  for (std::size_t index = 0; index < view.blocks.size(); ++index) {
    const BlockView& block = view.blocks[index];
    if (block.is_free() && !block.untouched && listed[index] == 0) {
      return broken(heap_rule::kUnlistedBlock, header_of(block),
                    "the free block of {} bytes at {} is on no list", block.extent.size,
                    survey.place_of(block));
    }
  }
  return std::nullopt;
}

Judgement check_bitmaps(Survey& survey) {
  for (const BitmapView& bitmap : survey.view().bitmaps) {
    if (bitmap.bits == bitmap.occupied) continue;
    const int bit = std::countr_zero(bitmap.bits ^ bitmap.occupied);
    const bool set = ((bitmap.bits >> bit) & 1U) != 0;
    return broken(heap_rule::kBitmap, {}, "bit {} of the {} bitmap is {}, but there is {} under it",
                  bit, bitmap.name, set ? "set" : "clear", set ? "no free block" : "a free block");
  }
  return std::nullopt;
}

Judgement check_size_classes(Survey& survey) {
  for (const ListView& list : survey.view().lists) {
    if (!is_size_class(list)) continue;
    for (const Address member : list.members) {
      const BlockView& block = *survey.block_around(member);
      const Bytes size = block.extent.size;
      if (size >= list.smallest && size <= list.largest) continue;
      return broken(heap_rule::kSizeClass, header_of(block),
                    "the free block of {} bytes at {} is on list '{}', which is for {} {} bytes",
                    size, survey.place_of(block), list.name,
                    size < list.smallest ? "at least" : "at most",
                    size < list.smallest ? list.smallest : list.largest);
    }
  }
  return std::nullopt;
}

Judgement check_address_order(Survey& survey) {
  const HeapView& view = survey.view();
  for (const ListView& list : view.lists) {
    if (!list.address_ordered) continue;
    const auto late = std::is_sorted_until(list.members.begin(), list.members.end());
    if (late != list.members.end()) {
      return broken(heap_rule::kAddressOrder, {},
                    "on list '{}', the block at {} comes after the one at {}", list.name,
                    view.place_of(*late), view.place_of(late[-1]));
    }
  }
  return std::nullopt;
}

}  // namespace heapvet
