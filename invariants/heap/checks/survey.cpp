#include "invariants/heap/checks/survey.hpp"

#include <algorithm>

#include "invariants/heap/checks/checks.hpp"

namespace heapvet {

Judgement Survey::take(const HeapView& view) {
  view_ = &view;
  regions_.clear();
  auto next = view.blocks.begin();
  for (const RegionView& region : view.regions) {
    // A region that is listed twice takes its blocks once, and shows up below as an overlap.
    const auto first = next;
    while (next != view.blocks.end() && region.extent.contains(next->extent.start)) ++next;
    regions_.push_back({&region, {first, next}});
  }
  std::ranges::sort(regions_, {}, [](const Region& region) { return region.view->extent.start; });
  for (std::size_t index = 1; index < regions_.size(); ++index) {
    const Address start = regions_[index].view->extent.start;
    if (regions_[index - 1].view->extent.contains(start)) {
      return broken(heap_rule::kChunkList, {}, "two regions overlap at {}", view.place_of(start));
    }
  }
  for (const Region& region : regions_) {
    if (auto violation = check_tiling(region)) return violation;
  }
  if (next != view.blocks.end()) {
    return broken(heap_rule::kHeapWalk, {}, "the walk strays from its region, to {}",
                  place_of(*next));
  }
  return std::nullopt;
}

Judgement Survey::check_tiling(const Region& region) const {
  const Extent extent = region.view->extent;
  const bool tiles = view_->promises.tiles;
  Address covered = extent.start;
  for (const BlockView& block : region.blocks) {
    const auto [start, size] = block.extent;
    if (start < covered || (tiles && start != covered)) {
      return broken(heap_rule::kHeapWalk, header_of(block),
                    "the block at {} starts {} bytes {} the end of the one before it",
                    place_of(block), std::max(start, covered) - std::min(start, covered),
                    start < covered ? "before" : "after");
    }
    if (size == 0 || size > extent.end() - start) {
      return broken(heap_rule::kHeapWalk, header_of(block),
                    "the block at {} claims {} bytes, where its region has {} left",
                    place_of(block), size, extent.end() - start);
    }
    covered = start + size;
  }
  if (tiles && covered != extent.end()) {
    return broken(heap_rule::kHeapWalk, {covered, extent.end() - covered},
                  "the walk ends at {}, {} bytes before its region does", view_->place_of(covered),
                  extent.end() - covered);
  }
  return std::nullopt;
}

const Survey::Region* Survey::region_around(Address address) const {
  const auto after = std::ranges::partition_point(
      regions_, [&](const Region& r) { return r.view->extent.start <= address; });
  return after != regions_.begin() && after[-1].view->extent.contains(address) ? &after[-1]
                                                                               : nullptr;
}

const BlockView* Survey::block_around(Address address) const {
  const Region* region = region_around(address);
  if (region == nullptr || region->blocks.empty()) return nullptr;
  // A binary search without branches: std::partition_point took an eighth of a whole check.
  const BlockView* block = region->blocks.data();
  for (std::size_t count = region->blocks.size(); count > 1; count -= count / 2) {
    block += static_cast<std::size_t>(block[count / 2].extent.start <= address) * (count / 2);
  }
  return block->extent.contains(address) ? block : nullptr;
}

std::vector<char>& Survey::fresh_flags(std::size_t count) {
  flags_.assign(count, 0);
  return flags_;
}

}  // namespace heapvet
