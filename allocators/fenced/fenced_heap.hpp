#pragma once

#include <algorithm>
#include <optional>

#include "allocators/fenced/chunks.hpp"
#include "allocators/fenced/free_lists.hpp"
#include "allocators/parts/expect.hpp"

namespace heapvet {

enum class ChunkLimit { One, None };

/// Best fit over large mapped chunks, in the manner of dlmalloc. `Block` is the header's format,
/// and says how a block finds its free neighbours. `Lists` keeps the free blocks and searches them.
///
/// A block merges as soon as it is freed, and fenceposts stop a merge at the ends of a chunk. The
/// cost of malloc is that of the search in `Lists`. The cost of free is that of finding the chunk
/// and the neighbours.
template <class Block, template <class> class Lists, ChunkLimit Limit>
  requires FreeLists<Lists<Block>, Block>
class FencedHeap {
 public:
  static constexpr std::size_t kHeader = Block::kHeader;
  static constexpr std::size_t kLeastFront = Block::kSmallest;
  static constexpr std::size_t kLargestRequest = 128 * kMiB - Chunks<Block>::kOverhead - kHeader;

  explicit FencedHeap(MemorySource& source) : chunks_(source) {}

  std::optional<std::size_t> init(const Setup& setup) {
    granule_ = granule_for(setup);
    chunks_.init(setup);
    return 0;
  }

  void release() {
    chunks_.release();
    lists_ = {};
  }

  void* allocate(std::size_t request) {
    const std::size_t need = block_size_for(request);
    Block* block = lists_.best_fit(need);
    if (block == nullptr) block = grow(need);
    return block != nullptr ? after(take(block, need), kHeader) : nullptr;
  }

  bool owns(void* pointer) const { return chunks_.around(pointer) != nullptr; }
  void deallocate(void* payload) { free_block(block_of(payload)); }

  bool resize(void* payload, std::size_t request) {
    Block* block = block_of(payload);
    const std::size_t need = block_size_for(request);
    if (need > block->size()) {
      // [ this | free ]  ->  [    this    ]
      Block* right = block->right();
      const std::size_t together = block->size() + right->size();
      if (!is_free(right) || together < need) return false;
      lists_.remove(right);
      block->set(together, FencedState::Used);
    }
    if (block->size() - need >= Block::kSmallest) free_block(cut(block, need));
    return true;
  }

  void drop_front(void* payload, std::size_t bytes) {
    cut(block_of(payload), bytes);
    deallocate(payload);
  }

  std::size_t usable_size(void* payload) const { return block_of(payload)->size() - kHeader; }
  std::size_t granule() const { return granule_; }

  /// The walk: every block but the fenceposts, in address order, and then null.
  Block* first_block() const { return first_block_of(chunks_.first()); }
  Block* next_block(const Block* block) const {
    if (block->right()->state() != FencedState::Fencepost) return block->right();
    return first_block_of(chunks_.around(block)->next);
  }
  static Block* block_of(void* payload) { return before<Block>(payload, kHeader); }
  static std::size_t block_size(const Block* block) { return block->size(); }
  static bool is_free(const Block* block) { return block->state() == FencedState::Free; }

  void show(HeapWalker& walker) const {
    walker.view().promises = {.fenced = true, .merges = true, .lists_free = true};
    walker.expect_sizes(granule_, Block::kSmallest);
    chunks_.show(walker);
    lists_.show(walker);
  }

 protected:
  const Chunks<Block>& chunks() const { return chunks_; }

  /// Returns the free block that it has become part of.
  Block* free_block(Block* block) {
    HEAPVET_EXPECT(block->state() == FencedState::Used);
    const auto [left, right] = block->free_neighbours(lists_);
    const std::size_t size = block->size() + size_of(left) + size_of(right);
    if (left != nullptr) {
      // [ free | this | used ]  ->  [    free     | used ]    in the left one's place on the list
      // [ free | this | free ]  ->  [        free        ]
      if (right != nullptr) lists_.remove(right);
      lists_.succeed(left, left, size);
      block = left;
    } else if (right != nullptr) {
      // [ used | this | free ]  ->  [ used |    free     ]    in the right one's place
      lists_.succeed(right, block, size);
    } else {
      // [ used | this | used ]  ->  [ used | free | used ]    at the head
      lists_.insert(block);
    }
    block->set(size, FencedState::Free);
    return block;
  }

 private:
  static std::size_t size_of(const Block* block) { return block != nullptr ? block->size() : 0; }
  static Block* first_block_of(const Chunk<Block>* chunk) {
    return chunk != nullptr ? chunk->first_block() : nullptr;
  }

  std::size_t block_size_for(std::size_t request) const {
    return std::max(kHeader + align_up(request, granule_), Block::kSmallest);
  }

  [[gnu::noinline]] Block* grow(std::size_t need) {
    if (Limit == ChunkLimit::One && chunks_.count() != 0) return nullptr;
    Block* block = chunks_.grow(need);
    if (block != nullptr) lists_.insert(block);
    return block;
  }

  // [       free       ]  ->  [ free rest | need ]
  // The user gets the higher part, so that the rest can stay where it is on its list.
  Block* take(Block* block, std::size_t need) {
    HEAPVET_EXPECT(is_free(block) && need <= block->size());
    const std::size_t rest = block->size() - need;
    if (rest < Block::kSmallest) {
      lists_.remove(block);
      block->set(need + rest, FencedState::Used);
      return block;
    }
    lists_.succeed(block, block, rest);
    block->set(rest, FencedState::Free);
    auto* higher = after<Block>(block, rest);
    higher->set(need, FencedState::Used);
    return higher;
  }

  // [       used       ]  ->  [ used | used: returned ]
  static Block* cut(Block* block, std::size_t lower_size) {
    auto* upper = after<Block>(block, lower_size);
    upper->set(block->size() - lower_size, FencedState::Used);
    block->set(lower_size, FencedState::Used);
    return upper;
  }

  std::size_t granule_ = granule_for({});
  Chunks<Block> chunks_;
  Lists<Block> lists_;
};

}  // namespace heapvet
