#pragma once

// Public interface: build on this header.

#include "invariants/heap/heap_view.hpp"
#include "invariants/memory_source.hpp"

namespace heapvet {

/// Fills a view from a heap that may be corrupt. Every step says whether the walk can go on, so a
/// loop that obeys it reads only granted memory and always ends. The first step that fails becomes
/// the view's `damage`, and all later ones fail too.
///
///     walker.begin_region(chunk);
///     while (walker.at_block(kHeader)) walker.add_block(size_at(walker.cursor()), ...);
///     walker.begin_list("free");
///     for (node = head; node && walker.add_member(node, kHeader); node = node->next) ...
class HeapWalker {
 public:
  HeapWalker(HeapView& view, const MemorySource& source) : view_(view), source_(source) {}

  HeapView& view() { return view_; }
  bool sound() const { return !view_.damage; }
  bool readable(Extent bytes, Bytes alignment = 1) const;

  /// Records damage that only the caller can recognise, such as a bad magic number.
  void stop(const Rule& rule, Extent bytes, std::string message);
  /// The usual such damage: the header at the cursor says neither free nor in use.
  void stop_at_unknown_state(Bytes header);

  /// Whether a link to a region can be followed, to read `header` bytes there.
  bool at_region(Address start, Bytes header, Bytes alignment = 1);
  /// Fails if the memory is not granted, or the chain of regions runs in a circle.
  bool begin_region(Extent extent);

  /// Where the region's next block starts.
  Address cursor() const { return cursor_; }
  /// Whether the region has another block, whose first `header` bytes can be read.
  bool at_block(Bytes header);
  /// Adds the block at the cursor and steps over it; null if it cannot have this size. The pointer
  /// lasts until the next block is added.
  BlockView* add_block(Bytes size, BlockState state, Bytes header = 0, Bytes footer = 0);
  BlockView* add_fence(Bytes size) { return add_block(size, BlockState::Fence, size); }
  /// Sizes of blocks added from now on must be multiples of `granule`, and at least `smallest`.
  void expect_sizes(Bytes granule, Bytes smallest);

  /// The reference lasts until the next list begins.
  ListView& begin_list(std::string_view name, ListKind kind = ListKind::FreeBlocks);
  /// Whether the member's first `header` bytes can be read, and the list has not come full circle.
  bool add_member(Address start, Bytes header);
  void add_back_link(Address start) { view_.lists.back().back_links.push_back(start); }

 private:
  /// Brent's method: notices a repeat within twice the length of the chain.
  class CircleWatch {
   public:
    bool repeats(Address next);

   private:
    Address remembered_ = 0;
    std::uint64_t steps_ = 0;
  };

  HeapView& view_;
  const MemorySource& source_;
  Extent region_;
  Address cursor_ = 0;
  Bytes granule_ = 1;
  Bytes smallest_ = 1;
  CircleWatch regions_;
  CircleWatch members_;
};

}  // namespace heapvet
