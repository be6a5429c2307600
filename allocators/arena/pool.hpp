#pragma once

#include "allocators/arena/arena.hpp"
#include "allocators/parts/list.hpp"

namespace heapvet {

/// One list of basic blocks. A block joins it only when it is first freed, so that setting up
/// takes constant time and touches no memory.
class Pool : public ArenaHeap {
 public:
  using ArenaHeap::ArenaHeap;

  void release() {
    ArenaHeap::release();
    freed_ = {};
    cut_ = 0;
  }

  void* allocate(std::size_t request) {
    if (kHeader + request > basic_block()) return nullptr;
    if (ArenaBlock* block = freed_.head()) {
      freed_.remove(block);
      return block->occupy();
    }
    if (cut_ == length()) return nullptr;
    ArenaBlock* block = block_at(cut_);
    block->size = basic_block();
    cut_ += basic_block();
    return block->occupy();
  }

  void deallocate(void* payload) {
    ArenaBlock* block = ArenaBlock::of(payload);
    block->used = 0;
    freed_.push_front(block);
  }

  void show(HeapWalker& walker) const {
    walker.view().promises = {.lists_free = true};
    show_cut_arena(walker, cut_);
    ListView& list = freed_.show(walker, "free");
    list.smallest = list.largest = basic_block();
  }

 private:
  List<ArenaBlock> freed_;
  std::size_t cut_ = 0;
};

}  // namespace heapvet
