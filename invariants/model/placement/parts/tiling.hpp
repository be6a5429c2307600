#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "invariants/assert.hpp"
#include "invariants/heap/heap_view.hpp"

namespace heapvet {

/// The least multiple of `step` that is at least `bytes`; the caller rules out overflow.
constexpr Bytes next_multiple(Bytes bytes, Bytes step) { return (bytes + step - 1) / step * step; }

/// A reference's heap: regions, each cut into intervals called tiles. It touches no memory, and
/// needs no headers or footers: the tiles are an ordered map, so a neighbour is a logarithmic
/// look-up.
class Tiling {
 public:
  struct Tile {
    Bytes size = 0;
    BlockState state = BlockState::Free;
  };

  void clear();

  void add_region(Extent region) { regions_.push_back(region); }
  void extend_last_region(Bytes bytes) { regions_.back().size += bytes; }
  const std::vector<Extent>& regions() const { return regions_; }

  /// Makes this interval one tile, in place of those that start inside it.
  void put(Extent block, BlockState state);

  const std::map<Address, Tile>& tiles() const { return tiles_; }
  Extent at(Address start) const { return {start, tiles_.at(start).size}; }

  /// The tile that holds the address, which must be in a region.
  Extent around(Address address) const {
    HEAPVET_ASSERT(!tiles_.empty() && tiles_.begin()->first <= address);
    return at(std::prev(tiles_.upper_bound(address))->first);
  }
  /// The free tile that holds the address, if there is one.
  std::optional<Extent> free_around(Address address) const;
  std::optional<Extent> free_before(Extent block) const { return free_around(block.start - 1); }
  std::optional<Extent> free_after(Extent block) const { return free_around(block.end()); }
  std::vector<Address> free_tiles() const;  ///< In address order.

  /// "offset 116", or "offset 24 of region 2".
  std::string where(Address address) const;

  /// Adds regions and blocks, whose payloads leave out `header` and `footer` bytes.
  void show(HeapView& view, Bytes header, Bytes footer) const;

 private:
  std::vector<Extent> regions_;  ///< Oldest first.
  std::map<Address, Tile> tiles_;
};

}  // namespace heapvet
