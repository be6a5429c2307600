#pragma once

#include "allocators/parts/list.hpp"
#include "allocators/tagged/grow_break.hpp"

namespace heapvet {

/// What keeps track of the free blocks. A block's size does not change while it is in the index.
template <class Index, class Block>
concept FreeIndex = requires(Index index, Block* block, const Segment* heap, HeapWalker& walker) {
  Index::kSmallestBlock;
  index.insert(block);
  index.remove(block);
  index.candidates(heap);  // What a fit policy chooses from.
  index.show(walker);
};

/// The implicit list: nothing is kept, and a search steps through every block of the heap.
template <class Block>
class NoList {
 public:
  static constexpr std::size_t kSmallestBlock = Block::kSmallestUnlinked;

  struct Walk {
    const Segment* first;

    template <class Accept>
    Block* find_if(Accept accept) const {
      for (const Segment* segment = first; segment != nullptr; segment = segment->next) {
        auto* block = segment->first_block<Block>();
        for (; !block->is_fence(); block = block->right()) {
          if (block->is_free() && accept(block)) return block;
        }
      }
      return nullptr;
    }
  };

  void insert(Block* /*block*/) {}
  void remove(Block* /*block*/) {}
  Walk candidates(const Segment* first) const { return {first}; }
  void show(HeapWalker& /*walker*/) const {}
};

/// The explicit list: the block freed last is tried first.
template <class Block>
class LifoList {
 public:
  static constexpr std::size_t kSmallestBlock = Block::kSmallestLinked;

  void insert(Block* block) { list_.push_front(block); }
  void remove(Block* block) { list_.remove(block); }
  const List<Block>& candidates(const Segment* /*first*/) const { return list_; }

  ListView& show(HeapWalker& walker) const {
    walker.view().promises.lists_free = true;
    return list_.show(walker, "free");
  }

 protected:
  List<Block> list_;
};

/// The same, with a bookmark where the last search stopped.
template <class Block>
class RovingList : public LifoList<Block> {
 public:
  void remove(Block* block) {
    if (rover_ == block) rover_ = block->next;
    this->list_.remove(block);
  }

  RovingList& candidates(const Segment* /*first*/) { return *this; }

  /// Offers the blocks from the rover to the tail, and then from the head to the rover.
  template <class Accept>
  Block* find_from_rover(Accept accept) {
    for (Block* block = rover_; block != nullptr; block = block->next) {
      if (accept(block)) return rover_ = block;
    }
    for (Block* block = this->list_.head(); block != rover_; block = block->next) {
      if (accept(block)) return rover_ = block;
    }
    return nullptr;
  }

  void show(HeapWalker& walker) const { LifoList<Block>::show(walker).rover = address_of(rover_); }

 private:
  Block* rover_ = nullptr;
};

}  // namespace heapvet
