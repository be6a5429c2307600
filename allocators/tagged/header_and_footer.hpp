#pragma once

#include "allocators/parts/arithmetic.hpp"
#include "allocators/parts/field.hpp"
#include "invariants/heap/walker.hpp"

namespace heapvet {

/// A block with the same tag at both ends, so that it can be found from either side.
///
///     in use  | size, used 4 | payload                   | size, used 4 |
///     free    | size 4       | next 8 | previous 8 | ... | size 4       |
///                            ^ aligned
class HeaderAndFooter {
  using Tag = Field<std::uint32_t>;
  static constexpr std::uint32_t kUsed = 1;

  Tag header_;

 public:
  using Block = HeaderAndFooter;
  Field<Block*> next;
  Field<Block*> previous;

  static constexpr std::size_t kHeader = 4;
  static constexpr std::size_t kOverhead = 8;  ///< Of a block in use.
  static constexpr std::size_t kSmallestUnlinked = 16;
  static constexpr std::size_t kSmallestLinked = 24;
  static constexpr std::size_t kLargestRequest = 2 * kGiB;
  static constexpr std::size_t kLargestHeap = 4 * kGiB - 16;  ///< Or a merged size could overflow.
  static constexpr std::size_t granule(const Setup& setup) { return granule_for(setup); }

  std::size_t size() const { return header_ & ~kUsed; }
  bool is_free() const { return (header_ & kUsed) == 0; }

  Block* right() const { return after<Block>(this, size()); }
  /// Null unless the left neighbour is free.
  Block* free_left() const {
    const std::uint32_t footer = *before<Tag>(this, sizeof(Tag));
    return (footer & kUsed) == 0 ? before<Block>(this, footer) : nullptr;
  }

  void make_used(std::size_t size) { write_tags(size, kUsed); }
  void make_free(std::size_t size) { write_tags(size, 0); }

  /// A prologue or an epilogue: a lone tag that is in use and has no size.
  void make_fence() { header_ = kUsed; }
  bool is_fence() const { return header_ == kUsed; }

  /// Adds what the tags say beyond size and state. `view` is known to be inside the heap.
  void describe(BlockView& view) const {
    const std::uint32_t footer = *before<Tag>(right(), sizeof(Tag));
    view.footer = Footer{footer & ~kUsed, (footer & kUsed) == 0};
  }
  void describe_fence(BlockView& /*view*/) const {}

 private:
  void write_tags(std::size_t size, std::uint32_t used) {
    const std::uint32_t tag = static_cast<std::uint32_t>(size) | used;
    header_ = tag;
    *after<Tag>(this, size - sizeof(Tag)) = tag;
  }
};

}  // namespace heapvet
