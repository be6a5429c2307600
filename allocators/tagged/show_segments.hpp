#pragma once

#include "allocators/tagged/grow_break.hpp"

namespace heapvet {

/// Adds a prologue or an epilogue, with whatever else precedes the next block.
template <class Block>
BlockView* show_fence_tag(HeapWalker& walker, const Block* tag, std::size_t bytes) {
  if (!walker.at_block(bytes)) return nullptr;
  return walker.add_block(bytes, tag->is_fence() ? BlockState::Fence : BlockState::Used, bytes);
}

/// Adds every segment and its blocks to a view.
template <class Block>
void show_segments(HeapWalker& walker, const Segment* segment, std::size_t granule,
                   std::size_t smallest_block) {
  constexpr std::size_t kFooter = Block::kOverhead - Block::kHeader;
  for (; segment != nullptr; segment = segment->next) {
    if (!walker.at_region(address_of(segment), sizeof(Segment), Segment::kAlignment) ||
        !walker.begin_region({address_of(segment), segment->length})) {
      return;
    }
    walker.expect_sizes(1, 1);
    show_fence_tag(walker, segment->prologue<Block>(), Segment::kOverhead - Block::kHeader);

    walker.expect_sizes(granule, smallest_block);
    const Block* epilogue = segment->epilogue<Block>();
    while (walker.cursor() != address_of(epilogue) && walker.at_block(Block::kHeader)) {
      const auto* block = pointer_to<Block>(walker.cursor());
      const BlockState state = block->is_free() ? BlockState::Free : BlockState::Used;
      BlockView* view = walker.add_block(block->size(), state, Block::kHeader, kFooter);
      if (view != nullptr) block->describe(*view);
    }

    walker.expect_sizes(1, 1);
    if (BlockView* view = show_fence_tag(walker, epilogue, Block::kHeader)) {
      epilogue->describe_fence(*view);
    }
  }
}

}  // namespace heapvet
