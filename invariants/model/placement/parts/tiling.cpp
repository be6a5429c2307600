#include "invariants/model/placement/parts/tiling.hpp"

#include <fmt/core.h>

namespace heapvet {

void Tiling::clear() {
  regions_.clear();
  tiles_.clear();
}

void Tiling::put(Extent block, BlockState state) {
  tiles_.erase(tiles_.upper_bound(block.start), tiles_.lower_bound(block.end()));
  tiles_[block.start] = {block.size, state};
}

std::optional<Extent> Tiling::free_around(Address address) const {
  auto tile = tiles_.upper_bound(address);
  if (tile == tiles_.begin()) return std::nullopt;
  --tile;
  const Extent block{tile->first, tile->second.size};
  if (tile->second.state != BlockState::Free || !block.contains(address)) return std::nullopt;
  return block;
}

std::vector<Address> Tiling::free_tiles() const {
  std::vector<Address> found;
  for (const auto& [start, tile] : tiles_) {
    if (tile.state == BlockState::Free) found.push_back(start);
  }
  return found;
}

std::string Tiling::where(Address address) const {
  for (std::size_t index = 0; index < regions_.size(); ++index) {
    if (!regions_[index].contains(address)) continue;
    const Bytes offset = address - regions_[index].start;
    if (regions_.size() == 1) return fmt::format("offset {}", offset);
    return fmt::format("offset {} of region {}", offset, index + 1);
  }
  return "a place outside the reference's heap";
}

void Tiling::show(HeapView& view, Bytes header, Bytes footer) const {
  for (const Extent& region : regions_) {
    view.regions.emplace_back().extent = region;
    const auto end = tiles_.lower_bound(region.end());
    for (auto tile = tiles_.lower_bound(region.start); tile != end; ++tile) {
      BlockView& block = view.blocks.emplace_back();
      block.extent = {tile->first, tile->second.size};
      block.state = tile->second.state;
      if (block.state == BlockState::Fence) continue;
      block.payload = {block.extent.start + header, block.extent.size - header - footer};
    }
  }
}

}  // namespace heapvet
