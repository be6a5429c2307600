#pragma once

#include <algorithm>
#include <bit>
#include <optional>

#include "allocators/allocator.hpp"
#include "allocators/parts/field.hpp"

namespace heapvet {

/// Which part of its parent a block is, in a buddy system.
enum class Side : std::uint8_t { Top, Lower, Upper };

///     in use   | header 16 | payload                            |
///     aligned  | header 16 | ... | second header 16 | payload   |
///     free     | header 16 | next 8 | previous 8 | ...          |
struct ArenaBlock {
  static constexpr std::size_t kHeader = 16;

  Field<std::size_t> size;
  Field<std::uint32_t> front;  ///< In a second header, how far back the first is; else 0.
  Field<std::uint8_t> used;
  Field<std::uint8_t> order;  ///< These three are for the buddy systems.
  Field<Side> side;
  Field<Side> inherited;
  Field<ArenaBlock*> next;
  Field<ArenaBlock*> previous;

  static ArenaBlock* of(void* payload) {
    auto* header = before<ArenaBlock>(payload, kHeader);
    return before<ArenaBlock>(header, header->front);
  }

  bool is_free() const { return used == 0; }

  /// Marks it in use, and returns its payload.
  void* occupy() {
    used = 1;
    front = 0;
    return after(this, kHeader);
  }
};

/// What salami, pool and the buddy systems share: one borrowed arena, measured in basic blocks,
/// whose blocks keep their size for as long as they are in use.
class ArenaHeap {
 public:
  static constexpr std::size_t kLargestRequest = 2 * kGiB;
  static constexpr std::size_t kHeader = ArenaBlock::kHeader;
  static constexpr std::size_t kLeastFront = kHeader;

  explicit ArenaHeap(MemorySource& source) : source_(&source) {}

  std::optional<std::size_t> init(const Setup& setup) {
    if (std::max(setup.length, setup.basic_block) > kLargestRequest) return std::nullopt;
    const std::size_t asked = setup.basic_block != 0 ? setup.basic_block : kUsualBasicBlock;
    basic_block_ = std::bit_ceil(std::max(asked, sizeof(ArenaBlock)));
    const std::size_t length =
        align_up(setup.length != 0 ? setup.length : kUsualLength, basic_block_);
    start_ = source_->borrow(length);
    if (start_ == nullptr) return std::nullopt;
    poison_fresh(start_, length);
    return length_ = length;
  }

  void release() {
    if (start_ == nullptr) return;
    unpoison(start_, length_);
    source_->give_back(start_);
    start_ = nullptr;
    length_ = 0;
  }

  bool owns(void* pointer) const { return offset_of(pointer) < length_; }
  static std::size_t granule() { return 16; }

  static std::size_t usable_size(void* payload) {
    const ArenaBlock* block = ArenaBlock::of(payload);
    return block->size - bytes_between(block, payload);
  }
  static bool resize(void* payload, std::size_t request) { return request <= usable_size(payload); }

  static void drop_front(void* payload, std::size_t bytes) {
    after<ArenaBlock>(payload, bytes - kHeader)->front = static_cast<std::uint32_t>(bytes);
  }

  std::size_t basic_block() const { return basic_block_; }
  std::size_t length() const { return length_; }
  std::size_t offset_of(const void* pointer) const { return bytes_between(start_, pointer); }
  ArenaBlock* block_at(std::size_t offset) const { return after<ArenaBlock>(start_, offset); }

 protected:
  /// Adds the block at the walker's cursor.
  static BlockView* show_block(HeapWalker& walker) {
    const auto* block = pointer_to<ArenaBlock>(walker.cursor());
    return walker.add_block(block->size, block->is_free() ? BlockState::Free : BlockState::Used,
                            kHeader);
  }

  /// Shows an arena of which only the first `cut` bytes have been made into blocks.
  void show_cut_arena(HeapWalker& walker, std::size_t cut) const {
    if (length_ == 0 || !walker.begin_region({address_of(start_), length_})) return;
    walker.expect_sizes(basic_block_, basic_block_);
    while (walker.cursor() < address_of(block_at(cut)) && walker.at_block(kHeader)) {
      show_block(walker);
    }
    if (cut == length_) return;
    if (BlockView* rest = walker.add_block(length_ - cut, BlockState::Free)) rest->untouched = true;
  }

 private:
  static constexpr std::size_t kUsualBasicBlock = 128;
  static constexpr std::size_t kUsualLength = 512 * kKiB;

  MemorySource* source_;
  void* start_ = nullptr;
  std::size_t length_ = 0;
  std::size_t basic_block_ = kUsualBasicBlock;
};

}  // namespace heapvet
