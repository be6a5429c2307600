#pragma once

#include <array>

#include "allocators/arena/arena.hpp"

namespace heapvet {

/// Where a block's other half would be, and its order if it is whole. A top block has none.
struct BuddyPlace {
  std::size_t offset = 0;
  unsigned order = 0;
};

/// How the blocks of a buddy system divide. The lower part is always one order below its parent.
template <class S>
concept Splitting = requires(ArenaBlock* block, const ArenaHeap& arena, unsigned order) {
  S::kKind;
  S::kFirstOrder;  // The basic block's.
  S::kOrders;
  { S::basic_blocks(order) } -> std::same_as<std::size_t>;
  { S::upper_order(order) } -> std::same_as<unsigned>;
  { S::buddy_of(block, arena) } -> std::same_as<std::optional<BuddyPlace>>;
  S::after_split(block, block);
  S::after_merge(block, block);
};

/// Sizes 1, 2, 4, 8, ...: a block's offset is a multiple of its size, so one bit tells it from its
/// buddy, and nothing need be remembered.
///
///     [       8       ]  ->  [   4   |   4   ]
struct Halving {
  static constexpr BuddySystem::Kind kKind = BuddySystem::Kind::Binary;
  static constexpr unsigned kFirstOrder = 0;
  static constexpr unsigned kOrders = 28;

  static constexpr std::size_t basic_blocks(unsigned order) { return std::size_t{1} << order; }
  static constexpr unsigned upper_order(unsigned parent) { return parent - 1; }

  static std::optional<BuddyPlace> buddy_of(const ArenaBlock* block, const ArenaHeap& arena) {
    const std::size_t offset = arena.offset_of(block) ^ block->size;
    if (offset + block->size > arena.length()) return std::nullopt;
    return BuddyPlace{offset, block->order};
  }

  static void after_split(ArenaBlock* /*lower*/, ArenaBlock* /*upper*/) {}
  static void after_merge(ArenaBlock* /*lower*/, const ArenaBlock* /*upper*/) {}
};

/// Sizes 1, 1, 2, 3, 5, 8, ...: closer together, so less is wasted in rounding. Order 0 is only
/// ever the upper part of a 2.
///
///     [       8       ]  ->  [    5    |  3  ]
///
/// An offset no longer tells on which side a buddy is, so each block records its side. The parent's
/// own side and inheritance must survive until the merge: each child inherits one of the two.
struct FibonacciSplitting {
  static constexpr BuddySystem::Kind kKind = BuddySystem::Kind::Fibonacci;
  static constexpr unsigned kFirstOrder = 1;
  static constexpr unsigned kOrders = 40;

  static constexpr std::array<std::size_t, kOrders + 1> kSizes = [] {
    std::array<std::size_t, kOrders + 1> sizes = {1, 1};
    for (unsigned order = 2; order <= kOrders; ++order) {
      sizes[order] = sizes[order - 1] + sizes[order - 2];
    }
    return sizes;
  }();

  static constexpr std::size_t basic_blocks(unsigned order) { return kSizes[order]; }
  static constexpr unsigned upper_order(unsigned parent) { return parent - 2; }

  static std::optional<BuddyPlace> buddy_of(const ArenaBlock* block, const ArenaHeap& arena) {
    const std::size_t offset = arena.offset_of(block);
    const unsigned order = block->order;
    if (block->side == Side::Top) return std::nullopt;
    if (block->side == Side::Lower) return BuddyPlace{offset + block->size, order - 1};
    return BuddyPlace{offset - kSizes[order + 1] * arena.basic_block(), order + 1};
  }

  /// `lower` still has the parent's header.
  static void after_split(ArenaBlock* lower, ArenaBlock* upper) {
    upper->inherited = lower->inherited;
    lower->inherited = lower->side;
    lower->side = Side::Lower;
    upper->side = Side::Upper;
  }

  static void after_merge(ArenaBlock* lower, const ArenaBlock* upper) {
    lower->side = lower->inherited;
    lower->inherited = upper->inherited;
  }
};

}  // namespace heapvet
