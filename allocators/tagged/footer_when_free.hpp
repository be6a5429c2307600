#pragma once

#include "allocators/parts/arithmetic.hpp"
#include "allocators/parts/field.hpp"
#include "invariants/heap/walker.hpp"

namespace heapvet {

/// A footer is read only to merge with its block, so a block in use needs none: one bit in the next
/// header says whether there is a footer to read.
///
///     in use  | size, used, left free 8 | payload                            |
///     free    | size 8                  | next 8 | previous 8 | ... | size 8 |
///                                       ^ 16-aligned
class FooterWhenFree {
  using Tag = Field<std::size_t>;
  static constexpr std::size_t kUsed = 1;
  static constexpr std::size_t kLeftFree = 2;

  Tag header_;

 public:
  using Block = FooterWhenFree;
  Field<Block*> next;
  Field<Block*> previous;

  static constexpr std::size_t kHeader = 8;
  static constexpr std::size_t kOverhead = 8;  ///< Of a block in use.
  static constexpr std::size_t kSmallestLinked = 32;
  static constexpr std::size_t kLargestRequest = 1024 * kGiB;
  static constexpr std::size_t kLargestHeap = 2 * kLargestRequest - 16;
  static constexpr std::size_t granule(const Setup& /*setup*/) { return 16; }

  std::size_t size() const { return header_ & ~(kUsed | kLeftFree); }
  bool is_free() const { return (header_ & kUsed) == 0; }

  Block* right() const { return after<Block>(this, size()); }
  /// Null unless the left neighbour is free.
  Block* free_left() const {
    return left_is_free() ? before<Block>(this, *before<Tag>(this, sizeof(Tag))) : nullptr;
  }

  void make_used(std::size_t size) {
    header_ = size | kUsed | (header_ & kLeftFree);
    Tag& right_header = after<Block>(this, size)->header_;
    right_header = right_header & ~kLeftFree;
  }

  /// Its own left neighbour is in use, or the two would have merged.
  void make_free(std::size_t size) {
    header_ = size;
    *after<Tag>(this, size - sizeof(Tag)) = size;
    Tag& right_header = after<Block>(this, size)->header_;
    right_header = right_header | kLeftFree;
  }

  /// A prologue or an epilogue: a lone header that is in use and has no size.
  void make_fence() { header_ = kUsed; }
  bool is_fence() const { return (header_ & ~kLeftFree) == kUsed; }

  /// Adds what the tags say beyond size and state. `view` is known to be inside the heap.
  void describe(BlockView& view) const {
    view.left_free = left_is_free();
    if (is_free()) view.footer = Footer{*before<Tag>(right(), sizeof(Tag)), true};
  }
  void describe_fence(BlockView& view) const { view.left_free = left_is_free(); }

 private:
  bool left_is_free() const { return (header_ & kLeftFree) != 0; }
};

}  // namespace heapvet
