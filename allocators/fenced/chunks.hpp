#pragma once

#include <array>

#include "allocators/fenced/headers.hpp"
#include "invariants/heap/walker.hpp"

namespace heapvet {

/// One mapping. Its fenceposts look like blocks that are never free, so no merge leaves the chunk.
///
///     | fencepost: header 16, next 8, length 8 | block | block | ... | fencepost 32 |
template <class Block>
struct Chunk {
  std::array<std::byte, 16> fencepost_header;
  Field<Chunk*> next;
  Field<std::size_t> length;

  Block* first_fencepost() const { return after<Block>(this, 0); }
  Block* first_block() const { return after<Block>(this, kFencepostSize); }
  Block* last_fencepost() const { return after<Block>(this, length - kFencepostSize); }

  /// Whether the address is between the fenceposts.
  bool holds(const void* address) const {
    return bytes_between(first_block(), address) < length - 2 * kFencepostSize;
  }
};

/// The chunks of a heap, linked in address order. Each is one mapping, and stays until `release`.
/// Finding the chunk around an address walks the list, which is short because chunks are large.
template <class Block>
class Chunks {
 public:
  static constexpr std::size_t kUsualUnit = 64 * kMiB;
  static constexpr std::size_t kOverhead = 2 * kFencepostSize;

  explicit Chunks(MemorySource& source) : source_(&source) {}

  void init(const Setup& setup) { unit_ = step_for(setup, kUsualUnit, kPageSize); }
  Chunk<Block>* first() const { return first_; }
  std::size_t count() const { return count_; }

  Chunk<Block>* around(const void* address) const {
    Chunk<Block>* chunk = first_;
    while (chunk != nullptr && !chunk->holds(address)) chunk = chunk->next;
    return chunk;
  }

  /// The one free block, of at least `need` bytes, of a new chunk; or null.
  Block* grow(std::size_t need) {
    const std::size_t length = (need + kOverhead + unit_ - 1) / unit_ * unit_;
    auto* chunk = static_cast<Chunk<Block>*>(source_->map(length));
    if (chunk == nullptr) return nullptr;
    poison_fresh(chunk, length);

    chunk->length = length;
    chunk->first_fencepost()->set(kFencepostSize, FencedState::Fencepost);
    chunk->first_block()->set(length - kOverhead, FencedState::Free);
    chunk->last_fencepost()->make_last_fencepost();
    link(chunk);
    return chunk->first_block();
  }

  void release() {
    for (; first_ != nullptr; --count_) {
      Chunk<Block>* chunk = first_;
      first_ = chunk->next;
      unpoison(chunk, chunk->length);
      source_->unmap(chunk, chunk->length);
    }
  }

  void show(HeapWalker& walker) const {
    walker.view().counters.push_back({CounterView::Of::Regions, count_});
    for (const Chunk<Block>* chunk = first_; chunk != nullptr; chunk = chunk->next) {
      if (!walker.at_region(address_of(chunk), kFencepostSize, kPageSize) ||
          !walker.begin_region({address_of(chunk), chunk->length})) {
        return;
      }
      while (walker.at_block(Block::kHeader)) show_block(walker);
    }
  }

 private:
  void link(Chunk<Block>* chunk) {
    Chunk<Block>* lower = nullptr;
    Chunk<Block>* higher = first_;
    for (; higher != nullptr && address_of(higher) < address_of(chunk); higher = higher->next) {
      lower = higher;
    }
    chunk->next = higher;
    if (lower == nullptr) {
      first_ = chunk;
    } else {
      lower->next = chunk;
    }
    ++count_;
  }

  static void show_block(HeapWalker& walker) {
    const auto* block = pointer_to<Block>(walker.cursor());
    BlockView* view = nullptr;
    switch (block->state()) {
      case FencedState::Free:
        view = walker.add_block(block->size(), BlockState::Free, Block::kHeader);
        break;
      case FencedState::Used:
        view = walker.add_block(block->size(), BlockState::Used, Block::kHeader);
        break;
      case FencedState::Fencepost:
        view = walker.add_fence(block->size());
        break;
      default:
        walker.stop_at_unknown_state(Block::kHeader);
    }
    if (view != nullptr) block->describe(*view);
  }

  MemorySource* source_;
  std::size_t unit_ = kUsualUnit;
  Chunk<Block>* first_ = nullptr;
  std::size_t count_ = 0;
};

}  // namespace heapvet
