#pragma once

#include "allocators/arena/arena.hpp"

namespace heapvet {

/// Cuts each request off the remainder, and never takes anything back.
///
///     [ used | used |      remainder      ]  ->  [ used | used | new | remainder ]
class Salami : public ArenaHeap {
 public:
  using ArenaHeap::ArenaHeap;

  void release() {
    ArenaHeap::release();
    cut_ = 0;
  }

  void* allocate(std::size_t request) {
    const std::size_t need = align_up(kHeader + request, basic_block());
    if (need > length() - cut_) return nullptr;
    ArenaBlock* slice = block_at(cut_);
    slice->size = need;
    cut_ += need;
    return slice->occupy();
  }

  static void deallocate(void* /*payload*/) {}

  void show(HeapWalker& walker) const {
    walker.view().promises = {.lists_free = true, .reclaims = false};
    show_cut_arena(walker, cut_);
  }

 private:
  std::size_t cut_ = 0;
};

}  // namespace heapvet
