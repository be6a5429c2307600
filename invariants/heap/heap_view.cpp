#include "invariants/heap/heap_view.hpp"

#include <fmt/core.h>

#include <utility>

namespace heapvet {
namespace {

struct BuddySize {
  unsigned order = 0;
  Bytes lower_part = 0;
};

std::optional<BuddySize> find_buddy_size(const BuddySystem& system, Bytes size) {
  if (system.basic_block == 0) return std::nullopt;
  BuddySize found;
  for (Bytes current = system.basic_block; current != size; ++found.order) {
    const bool doubles = system.kind == BuddySystem::Kind::Binary || found.order == 0;
    const Bytes upper_part = doubles ? current : found.lower_part;
    if (current > size || upper_part > size - current) return std::nullopt;
    found.lower_part = std::exchange(current, current + upper_part);
  }
  return found;
}

}  // namespace

std::optional<unsigned> BuddySystem::order_of(Bytes size) const {
  const auto found = find_buddy_size(*this, size);
  return found ? std::optional(found->order) : std::nullopt;
}

Bytes BuddySystem::lower_part(Bytes size) const {
  return find_buddy_size(*this, size).value_or(BuddySize{}).lower_part;
}

void HeapView::clear() {
  regions.clear();
  blocks.clear();
  for (; !lists.empty(); lists.pop_back()) {
    // Bounded, since lists added without `add_list` use up no spares.
    if (spare_lists.size() < lists.capacity()) spare_lists.push_back(std::move(lists.back()));
  }
  bitmaps.clear();
  counters.clear();
  buddies.reset();
  promises = {};
  damage.reset();
}

ListView& HeapView::add_list(std::string_view name) {
  ListView& list = lists.emplace_back();
  if (!spare_lists.empty()) {
    list.members.swap(spare_lists.back().members);
    list.back_links.swap(spare_lists.back().back_links);
    list.members.clear();
    list.back_links.clear();
    spare_lists.pop_back();
  }
  list.name = name;
  return list;
}

std::string HeapView::place_of(Address address) const {
  for (std::size_t index = 0; index < regions.size(); ++index) {
    const Extent& region = regions[index].extent;
    if (!region.contains(address)) continue;
    const Bytes offset = address - region.start;
    return regions.size() == 1 ? fmt::format("offset {}", offset)
                               : fmt::format("offset {} of region {}", offset, index + 1);
  }
  return address == 0 ? "NULL" : "an address outside the heap";
}

}  // namespace heapvet
