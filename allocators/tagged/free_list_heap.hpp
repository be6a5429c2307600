#pragma once

#include <algorithm>
#include <optional>

#include "allocators/parts/expect.hpp"
#include "allocators/tagged/indexes.hpp"
#include "allocators/tagged/show_segments.hpp"

namespace heapvet {

/// The textbook heap: blocks that split when allocated, and merge at once when freed.
/// `Block` is their format, `Index` keeps the free ones, `Fit` picks one, and `Growth` gets more.
///
/// Boundary tags let free find both neighbours without a search. The cost of malloc depends on
/// `Index` and `Fit`: from a walk over every block, down to constant time for TLSF.
template <class Block, template <class> class Index, class Fit, class Growth>
  requires FreeIndex<Index<Block>, Block>
class FreeListHeap {
  static constexpr std::size_t kSmallestBlock = Index<Block>::kSmallestBlock;

 public:
  static constexpr std::size_t kLargestRequest = Block::kLargestRequest;
  static constexpr std::size_t kHeader = Block::kHeader;
  static constexpr std::size_t kLeastFront = kSmallestBlock;

  explicit FreeListHeap(MemorySource& source) : growth_(source) {}

  std::optional<std::size_t> init(const Setup& setup) {
    granule_ = Block::granule(setup);
    growth_.init(setup);
    return 0;
  }

  void release() {
    if (growth_.first_segment() != nullptr) index_ = {};
    growth_.release();
  }

  void* allocate(std::size_t request) {
    const std::size_t need = block_size_for(request);
    auto&& candidates = index_.candidates(growth_.first_segment());
    Block* block = Fit::choose(candidates, need);
    if (block == nullptr) block = grow(need);
    if (block == nullptr) return nullptr;

    index_.remove(block);
    occupy(block, block->size(), need);
    return after(block, kHeader);
  }

  void deallocate(void* payload) { free_block(block_of(payload)); }

  bool resize(void* payload, std::size_t request) {
    Block* block = block_of(payload);
    const std::size_t need = block_size_for(request);
    if (need <= block->size()) {
      if (block->size() - need >= kSmallestBlock) free_block(cut(block, need));
      return true;
    }
    // [ this | free   ]  ->  [ this    | free ]
    Block* right = block->right();
    const std::size_t together = block->size() + right->size();
    if (!right->is_free() || together < need) return false;
    index_.remove(right);
    occupy(block, together, need);
    return true;
  }

  void drop_front(void* payload, std::size_t bytes) {
    cut(block_of(payload), bytes);
    deallocate(payload);
  }

  std::size_t usable_size(void* payload) const {
    return block_of(payload)->size() - Block::kOverhead;
  }
  std::size_t granule() const { return granule_; }

  void show(HeapWalker& walker) const {
    walker.view().promises = {.fenced = true, .merges = true};
    show_segments<Block>(walker, growth_.first_segment(), granule_, kSmallestBlock);
    index_.show(walker);
  }

 private:
  static Block* block_of(void* payload) { return before<Block>(payload, kHeader); }

  std::size_t block_size_for(std::size_t request) const {
    return align_up(std::max(request + Block::kOverhead, kSmallestBlock), granule_);
  }

  [[gnu::noinline]] Block* grow(std::size_t need) {
    auto* block = growth_.template grow<Block>(need);
    return block != nullptr ? free_block(block) : nullptr;
  }

  // [       size       ]  ->  [ need | free rest ], if the rest can stand alone
  void occupy(Block* block, std::size_t size, std::size_t need) {
    HEAPVET_EXPECT(need <= size);
    if (size - need < kSmallestBlock) return block->make_used(size);
    auto* rest = after<Block>(block, need);
    rest->make_free(size - need);
    block->make_used(need);
    index_.insert(rest);
  }

  // [       used       ]  ->  [ used | used: returned ]
  static Block* cut(Block* block, std::size_t lower_size) {
    auto* upper = after<Block>(block, lower_size);
    upper->make_used(block->size() - lower_size);
    block->make_used(lower_size);
    return upper;
  }

  /// Returns the free block that it has become part of.
  Block* free_block(Block* block) {
    HEAPVET_EXPECT(!block->is_free());
    std::size_t size = block->size();
    // [ this | free ]  ->  [    this    ]
    if (Block* right = block->right(); right->is_free()) {
      index_.remove(right);
      size += right->size();
    }
    // [ free | this ]  ->  [    this    ]
    if (Block* left = block->free_left()) {
      index_.remove(left);
      size += left->size();
      block = left;
    }
    block->make_free(size);
    index_.insert(block);
    return block;
  }

  std::size_t granule_ = Block::granule({});
  Growth growth_;
  Index<Block> index_;
};

}  // namespace heapvet
