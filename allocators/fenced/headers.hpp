#pragma once

#include "allocators/parts/arithmetic.hpp"
#include "allocators/parts/field.hpp"
#include "invariants/heap/heap_view.hpp"

namespace heapvet {

enum class FencedState : std::uint32_t { Free, Used, Fencepost };

inline constexpr std::size_t kFencepostSize = 32;

/// The free blocks that touch a block; null where there is none.
template <class Block>
struct FreeNeighbours {
  Block* left = nullptr;
  Block* right = nullptr;
};

/// The plainest header: a word for everything, and nothing about the neighbours.
///
///     | size 8 | state 8 | next 8 | previous 8 | payload |
class FullHeader {
  Field<std::size_t> size_;
  Field<std::size_t> state_;

 public:
  using Block = FullHeader;
  Field<Block*> next;
  Field<Block*> previous;

  static constexpr std::size_t kHeader = 32;
  static constexpr std::size_t kSmallest = kHeader + 8;

  std::size_t size() const { return size_; }
  FencedState state() const { return static_cast<FencedState>(state_.get()); }
  Block* right() const { return after<Block>(this, size()); }

  void set(std::size_t size, FencedState state) {
    size_ = size;
    state_ = static_cast<std::size_t>(state);
  }
  void make_last_fencepost() { set(kFencepostSize, FencedState::Fencepost); }

  /// Linear in the number of free blocks.
  FreeNeighbours<Block> free_neighbours(const auto& free_blocks) const {
    FreeNeighbours<Block> found;
    free_blocks.find_if([&](Block* other) {
      if (other->right() == this) found.left = other;
      if (other == right()) found.right = other;
      return found.left != nullptr && found.right != nullptr;
    });
    return found;
  }

  void describe(BlockView& /*view*/) const {}
};

/// Half the size: the links move into the payload, which a free block does not need, and the state
/// into the size's low bits, which are always zero. That leaves room for the left neighbour's size.
///
///     in use  | left size 8 | shortcut 4 | size, mark, state 4 | payload                   |
///     free    | left size 8 | shortcut 4 | size, state 4       | next 8 | previous 8 | ... |
class CompactHeader {
  static constexpr std::uint32_t kState = 3;
  static constexpr std::uint32_t kMark = 4;

 public:
  using Block = CompactHeader;
  Field<std::size_t> left_size;
  Field<std::uint32_t> shortcut;  ///< Padding, until a collector needs it.

 private:
  Field<std::uint32_t> size_and_flags_;

 public:
  Field<Block*> next;
  Field<Block*> previous;

  static constexpr std::size_t kHeader = 16;
  static constexpr std::size_t kSmallest = kHeader + 16;

  std::size_t size() const { return size_and_flags_ & ~(kState | kMark); }
  FencedState state() const { return static_cast<FencedState>(size_and_flags_ & kState); }
  Block* right() const { return after<Block>(this, size()); }

  void set(std::size_t size, FencedState state) {
    write(size, state);
    after<Block>(this, size)->left_size = size;
  }
  void make_last_fencepost() { write(kFencepostSize, FencedState::Fencepost); }

  bool marked() const { return (size_and_flags_ & kMark) != 0; }
  void flip_mark() { size_and_flags_ = size_and_flags_ ^ kMark; }

  /// Constant time.
  FreeNeighbours<Block> free_neighbours(const auto& /*free_blocks*/) const {
    const auto if_free = [](Block* block) {
      return block->state() == FencedState::Free ? block : nullptr;
    };
    return {if_free(before<Block>(this, left_size)), if_free(right())};
  }

  void describe(BlockView& view) const {
    view.left_size = left_size;
    view.marked = marked();
  }

 private:
  void write(std::size_t size, FencedState state) {
    size_and_flags_ = static_cast<std::uint32_t>(size) | static_cast<std::uint32_t>(state);
  }
};

}  // namespace heapvet
