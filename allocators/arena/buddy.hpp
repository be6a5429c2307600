#pragma once

#include <array>
#include <string>

#include "allocators/arena/splitting.hpp"
#include "allocators/parts/expect.hpp"
#include "allocators/parts/list.hpp"
#include "invariants/heap/rules.hpp"

namespace heapvet {

/// A buddy system. Blocks come in a few sizes, with a list for each. A block splits in two, and
/// only those two buddies can merge again, so no search is needed to find a merge. `Split` says
/// which sizes there are and where a buddy lies.
///
/// A call takes at most one split or merge per size. The price is memory: each request is rounded
/// up to the next size.
template <Splitting Split>
class BuddyHeap : public ArenaHeap {
  using Block = ArenaBlock;

 public:
  using ArenaHeap::ArenaHeap;

  // 13 basic blocks, halving:  [       8       ][   4   ][1]
  std::optional<std::size_t> init(const Setup& setup) {
    const auto available = ArenaHeap::init(setup);
    for (std::size_t offset = 0; offset < length(); offset += block_at(offset)->size) {
      Block* top = block_at(offset);
      set_order(top, top_order_at(offset));
      top->side = top->inherited = Side::Top;
      add_free(top);
    }
    return available;
  }

  void release() {
    ArenaHeap::release();
    lists_ = {};
  }

  void* allocate(std::size_t request) {
    const std::size_t need = kHeader + request;
    for (unsigned order = Split::kFirstOrder; order < Split::kOrders; ++order) {
      Block* block = lists_[order].head();
      if (block == nullptr || size_of(order) < need) continue;
      lists_[order].remove(block);
      for (; order > Split::kFirstOrder && size_of(order - 1) >= need; --order) split(block);
      return block->occupy();
    }
    return nullptr;
  }

  void deallocate(void* payload) {
    Block* block = Block::of(payload);
    while (Block* buddy = free_buddy_of(block)) {
      list_of(buddy).remove(buddy);
      block = block < buddy ? merge(block, buddy) : merge(buddy, block);
    }
    add_free(block);
  }

  void show(HeapWalker& walker) const {
    walker.view().promises = {.lists_free = true};
    walker.view().buddies = BuddySystem{Split::kKind, basic_block()};
    for (std::size_t offset = 0, size = 0; offset < length(); offset += size) {
      size = size_of(top_order_at(offset));
      if (!walker.begin_region({address_of(block_at(offset)), size})) return;
      while (walker.at_block(kHeader)) show_with_buddy(walker);
    }
    for (unsigned order = Split::kFirstOrder; order < Split::kOrders; ++order) {
      if (lists_[order].empty()) continue;
      ListView& list = lists_[order].show(walker, std::to_string(size_of(order)));
      list.smallest = list.largest = size_of(order);
    }
  }

 private:
  std::size_t size_of(unsigned order) const { return Split::basic_blocks(order) * basic_block(); }

  /// Of the largest block that fits in the rest of the arena.
  unsigned top_order_at(std::size_t offset) const {
    unsigned order = Split::kFirstOrder;
    while (size_of(order + 1) <= length() - offset) ++order;
    return order;
  }

  void set_order(Block* block, unsigned order) const {
    block->order = static_cast<std::uint8_t>(order);
    block->size = size_of(order);
  }

  List<Block>& list_of(const Block* block) {
    return lists_[std::max<unsigned>(block->order, Split::kFirstOrder)];
  }

  void add_free(Block* block) {
    block->used = 0;
    list_of(block).push_front(block);
  }

  // [     this     ]  ->  [ this | free ]
  void split(Block* block) {
    const unsigned order = block->order;
    set_order(block, order - 1);
    auto* upper = after<Block>(block, block->size);
    set_order(upper, Split::upper_order(order));
    Split::after_split(block, upper);
    add_free(upper);
  }

  // [ lower | upper ]  ->  [     lower     ]
  Block* merge(Block* lower, const Block* upper) const {
    HEAPVET_EXPECT(after<Block>(lower, lower->size) == upper);
    set_order(lower, lower->order + 1U);
    Split::after_merge(lower, upper);
    return lower;
  }

  /// A buddy that has been split begins with a block of a lower order.
  Block* free_buddy_of(const Block* block) const {
    const auto place = Split::buddy_of(block, *this);
    if (!place) return nullptr;
    Block* buddy = block_at(place->offset);
    return buddy->is_free() && buddy->order == place->order ? buddy : nullptr;
  }

  void show_with_buddy(HeapWalker& walker) const {
    const auto* block = pointer_to<Block>(walker.cursor());
    BlockView* view = show_block(walker);
    if (view == nullptr) return;
    if (block->order >= Split::kOrders || block->size != size_of(block->order)) {
      return walker.stop(heap_rule::kBuddySize, {address_of(block), kHeader},
                         "the block at " + walker.view().place_of(address_of(block)) + " has " +
                             std::to_string(view->extent.size) + " bytes, but order " +
                             std::to_string(block->order.get()));
    }
    const auto place = Split::buddy_of(block, *this);
    view->buddy = address_of(place ? block_at(place->offset) : block);
  }

  std::array<List<Block>, Split::kOrders> lists_{};
};

using Buddy = BuddyHeap<Halving>;
using Fibonacci = BuddyHeap<FibonacciSplitting>;

}  // namespace heapvet
