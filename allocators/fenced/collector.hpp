#pragma once

#include <span>

#include "allocators/fenced/fenced_heap.hpp"

namespace heapvet {

/// Adds a conservative mark-and-sweep collector to a heap of compact headers: any word that could
/// be a pointer into a block is taken for one.
///
/// It must work when memory has run out, so it keeps its tables in the headers:
///
///     left size  ->  the next block that is marked but not yet scanned
///     shortcut   ->  the distance to a later block, for binary search
template <class Base>
class Collecting : public Base {
  using Block = CompactHeader;
  using Word = Field<const void*>;

 public:
  static constexpr bool kNeedsCleanPayloads = true;

  using Base::Base;

  /// Frees every block that cannot be reached from these roots.
  void collect(std::span<void* const> roots) { collect(roots.data(), roots.data() + roots.size()); }

  /// The same for the aligned words of a range.
  void collect(const void* low, const void* high) {
    for (auto* chunk = this->chunks().first(); chunk != nullptr; chunk = chunk->next) {
      lay_shortcuts(chunk->first_block(), count_blocks(chunk));
    }
    scan(low, high);
    while (unscanned_ != nullptr) {
      Block* block = unscanned_;
      unscanned_ = pointer_to<Block>(block->left_size);
      scan(after(block, Block::kHeader), block->right());
    }
    for (auto* chunk = this->chunks().first(); chunk != nullptr; chunk = chunk->next) sweep(chunk);
  }

  /// The same for the registers and the stack, from here up to `bottom`: usually the address of
  /// the frame of `main`.
  [[gnu::noinline]] void collect_from_stack(const void* bottom) {
    __builtin_unwind_init();  // Saves the registers in this frame.
    collect_from_callers_frame(bottom);
    asm volatile("");  // No tail call, which would give that frame up.
  }

 private:
  [[gnu::noinline]] void collect_from_callers_frame(const void* bottom) {
    collect(__builtin_frame_address(0), bottom);
  }

  static std::size_t count_blocks(const Chunk<Block>* chunk) {
    std::size_t count = 0;
    const Block* const end = chunk->last_fencepost();
    for (const Block* block = chunk->first_block(); block != end; block = block->right()) ++count;
    return count;
  }

  /// Makes a balanced search tree of `count` blocks in a row, and returns the block after them.
  /// The first is the root: its right neighbour starts one half, and its shortcut the other.
  ///
  ///       .-----------------.
  ///       |   .-------.     v .-------.
  ///     [ 0 | 1 | 2 | 3 |   4   | 5 | 6 ]
  static Block* lay_shortcuts(Block* root, std::size_t count) {
    if (count == 0) return root;
    const std::size_t lower_half = (count - 1) / 2;
    Block* middle = lay_shortcuts(root->right(), lower_half);
    root->shortcut = static_cast<std::uint32_t>(bytes_between(root, middle));
    return lay_shortcuts(middle, count - 1 - lower_half);
  }

  Block* block_around(const void* address) const {
    const Chunk<Block>* chunk = this->chunks().around(address);
    if (chunk == nullptr) return nullptr;
    Block* block = chunk->first_block();
    while (bytes_between(block, address) >= block->size()) {
      const std::size_t shortcut = block->shortcut;
      block = bytes_between(block, address) >= shortcut ? after<Block>(block, shortcut)
                                                        : block->right();
    }
    return block;
  }

  void scan(const void* low, const void* high) {
    const Address end = address_of(high);
    for (Address at = align_up(address_of(low), sizeof(Word)); at + sizeof(Word) <= end;
         at += sizeof(Word)) {
      Block* block = block_around(*pointer_to<Word>(at));
      if (block == nullptr || Base::is_free(block) || block->marked()) continue;
      block->flip_mark();
      block->left_size = address_of(unscanned_);
      unscanned_ = block;
    }
  }

  void sweep(const Chunk<Block>* chunk) {
    const Block* const end = chunk->last_fencepost();
    const Block* left = chunk->first_fencepost();
    for (Block* block = left->right(); block != end; left = block, block = block->right()) {
      if (block->marked()) {
        block->flip_mark();
        block->left_size = left->size();
      } else if (!Base::is_free(block)) {
        poison(block, block->size());
        block = this->free_block(block);
      }
    }
  }

  Block* unscanned_ = nullptr;
};

}  // namespace heapvet
