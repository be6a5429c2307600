#pragma once

#include <string>
#include <vector>

#include "invariants/rule.hpp"

namespace heapvet {

/// `Fence` is pure metadata: a prologue, a fencepost, a page header.
enum class BlockState { Used, Free, Fence };

struct BlockView {
  Extent extent;   ///< With its metadata.
  Extent payload;  ///< What a user could be given.
  BlockState state = BlockState::Used;
};

struct RegionView {
  Extent extent;
};

struct ListView {
  std::string name;
  std::vector<Address> members;  ///< The starts of its blocks, from the head.
};

/// A heap as its own metadata describes it: plain data, safe to read however corrupt the heap is.
struct HeapView {
  std::vector<RegionView> regions;
  std::vector<BlockView> blocks;  ///< Region by region, in address order.
  std::vector<ListView> lists;

  void clear();
};

}  // namespace heapvet
