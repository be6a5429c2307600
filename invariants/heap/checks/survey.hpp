#pragma once

#include <span>
#include <vector>

#include "invariants/heap/heap_view.hpp"

namespace heapvet {

/// A view whose blocks are known to tile its regions, indexed by address. It is the first step of
/// `check_heap`, so that the other checks can trust sizes and look blocks up. It keeps its vectors
/// from one view to the next, because it is taken after nearly every call.
class Survey {
 public:
  struct Region {
    const RegionView* view = nullptr;
    std::span<const BlockView> blocks;
  };

  /// Reports `heap-walk` or `chunk-list`, after which the survey is of no use.
  Judgement take(const HeapView& view);

  const HeapView& view() const { return *view_; }
  std::span<const Region> regions() const { return regions_; }  ///< In address order.
  const Region* region_around(Address address) const;
  const BlockView* block_around(Address address) const;

  std::string place_of(const BlockView& block) const { return view_->place_of(block.extent.start); }

  /// Flags for a check's own use, all false.
  std::vector<char>& fresh_flags(std::size_t count);

 private:
  Judgement check_tiling(const Region& region) const;

  const HeapView* view_ = nullptr;
  std::vector<Region> regions_;
  std::vector<char> flags_;
};

/// The bytes before the payload: where a wrong size or flag usually is.
inline Extent header_of(const BlockView& block) {
  const Bytes header = block.payload.start - block.extent.start;
  return {block.extent.start, header < block.extent.size ? header : block.extent.size};
}

}  // namespace heapvet
