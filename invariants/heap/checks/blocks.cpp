// What a walk from block to block can see, without following a list.

#include "invariants/heap/checks/checks.hpp"

namespace heapvet {
namespace {

std::string_view free_or_used(bool free) { return free ? "free" : "in use"; }

Judgement check_footer(const Survey& survey, const BlockView& block) {
  const auto& footer = block.footer;
  if (!footer || (footer->size == block.extent.size && footer->free == block.is_free())) return {};
  return broken(heap_rule::kTagMismatch, block.extent,
                "the header of the block at {} says {} bytes {}, but its footer says {} bytes {}",
                survey.place_of(block), block.extent.size, free_or_used(block.is_free()),
                footer->size, free_or_used(footer->free));
}

Judgement check_left_tags(const Survey& survey, const BlockView& left, const BlockView& block) {
  if (block.left_size && *block.left_size != left.extent.size) {
    return broken(heap_rule::kTagMismatch, header_of(block),
                  "the block at {} says that its left neighbour has {} bytes, but it has {}",
                  survey.place_of(block), *block.left_size, left.extent.size);
  }
  if (block.left_free && *block.left_free != left.is_free()) {
    return broken(heap_rule::kTagMismatch, header_of(block),
                  "the block at {} says that its left neighbour is {}, but it is {}",
                  survey.place_of(block), free_or_used(*block.left_free),
                  free_or_used(left.is_free()));
  }
  return std::nullopt;
}

struct Recount {
  std::string_view unit;
  Bytes value = 0;
};

Recount recount(const HeapView& view, CounterView::Of what) {
  const auto sum = [](const auto& items, auto weigh) {
    Bytes total = 0;
    for (const auto& item : items) total += weigh(item);
    return total;
  };
  switch (what) {
    case CounterView::Of::FreeBlocks:
      return {"free blocks", sum(view.blocks, [](auto& b) { return Bytes{b.is_free()}; })};
    case CounterView::Of::FreeBytes:
      return {"free bytes",
              sum(view.blocks, [](auto& b) { return b.is_free() ? b.extent.size : 0; })};
    case CounterView::Of::UsedBlocks:
      return {"blocks in use",
              sum(view.blocks, [](auto& b) { return Bytes{b.state == BlockState::Used}; })};
    case CounterView::Of::Regions:
      return {"regions", view.regions.size()};
    case CounterView::Of::RegionBytes:
      break;
  }
  return {"bytes of heap", sum(view.regions, [](auto& region) { return region.extent.size; })};
}

}  // namespace

Judgement check_fenceposts(Survey& survey) {
  if (!survey.view().promises.fenced) return std::nullopt;
  for (const auto& [region, blocks] : survey.regions()) {
    if (blocks.size() < 2) {
      return broken(heap_rule::kFencepost, region->extent, "the region at {} lacks a fencepost",
                    survey.view().place_of(region->extent.start));
    }
    for (const BlockView* end : {&blocks.front(), &blocks.back()}) {
      if (end->state == BlockState::Fence) continue;
      return broken(heap_rule::kFencepost, header_of(*end),
                    "a region {} with a block that is {}, at {}, and not with a fencepost",
                    end == &blocks.front() ? "begins" : "ends", free_or_used(end->is_free()),
                    survey.place_of(*end));
    }
  }
  return std::nullopt;
}

Judgement check_tags(Survey& survey) {
  for (const Survey::Region& region : survey.regions()) {
    const BlockView* left = nullptr;
    for (const BlockView& block : region.blocks) {
      if (auto violation = check_footer(survey, block)) return violation;
      if (left != nullptr && left->extent.end() == block.extent.start) {
        if (auto violation = check_left_tags(survey, *left, block)) return violation;
      }
      if (block.marked) {
        return broken(heap_rule::kStaleMark, header_of(block),
                      "the block at {} is marked outside a collection", survey.place_of(block));
      }
      left = &block;
    }
  }
  return std::nullopt;
}

Judgement check_counters(Survey& survey) {
  for (const CounterView& counter : survey.view().counters) {
    const Recount found = recount(survey.view(), counter.of);
    if (found.value != counter.value) {
      return broken(heap_rule::kCounter, {}, "the allocator counts {} {}, but a walk finds {}",
                    counter.value, found.unit, found.value);
    }
  }
  return std::nullopt;
}

Judgement check_merging(Survey& survey) {
  if (!survey.view().promises.merges) return std::nullopt;
  for (const Survey::Region& region : survey.regions()) {
    for (std::size_t index = 1; index < region.blocks.size(); ++index) {
      const BlockView& left = region.blocks[index - 1];
      const BlockView& right = region.blocks[index];
      if (left.is_free() && right.is_free() && left.extent.end() == right.extent.start) {
        return broken(heap_rule::kAdjacentFree, header_of(right),
                      "the free block of {} bytes at {} is not merged with the free block of {} "
                      "bytes after it",
                      left.extent.size, survey.place_of(left), right.extent.size);
      }
    }
  }
  return std::nullopt;
}

}  // namespace heapvet
