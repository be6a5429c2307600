#pragma once

#include <cstdio>
#include <cstdlib>
#include <optional>

#include "allocators/allocator.hpp"
#include "allocators/arena/address_ordered_array.hpp"
#include "allocators/parts/field.hpp"
#include "allocators/parts/fits.hpp"

namespace heapvet {

/// Best fit inside one region, with the free chunks listed in an array beside it.
///
///     | status 4 | size 4 | payload |
class Suballocator {
  enum class Status : std::uint32_t { Used = 0x55555555, Free = 0xAAAAAAAA };

  struct Block {
    Field<Status> status;
    Field<std::uint32_t> bytes;

    std::size_t size() const { return bytes; }
    Block* right() const { return after<Block>(this, bytes); }
    void set(Status new_status, std::size_t size) {
      status = new_status;
      bytes = static_cast<std::uint32_t>(size);
    }
  };

  static constexpr std::size_t kGranule = 4;
  static constexpr std::size_t kLeastRest = 32;
  static constexpr std::size_t kLeastLength = 4096;

 public:
  static constexpr std::size_t kLargestRequest = 2 * kGiB;
  static constexpr std::size_t kHeader = sizeof(Block);
  static constexpr std::size_t kLeastFront = kLeastRest;
  static constexpr const char* kBadFreeMessage = "Attempt to free unallocated chunk";

  /// Called for a free of anything but a live payload. If it returns, nothing has changed.
  void (*on_bad_free)() = [] {
    std::fprintf(stderr, "%s\n", kBadFreeMessage);
    // NOLINTNEXTLINE(concurrency-mt-unsafe): the lab demands this exit.
    std::exit(1);
  };

  explicit Suballocator(MemorySource& source) : source_(&source) {}

  std::optional<std::size_t> init(const Setup& setup) {
    if (setup.length > kLargestRequest) return std::nullopt;
    const std::size_t length = std::max(align_up(setup.length, kGranule), kLeastLength);
    void* region = source_->borrow(length);
    if (region == nullptr) return std::nullopt;
    void* array = source_->borrow(length / kHeader * sizeof(void*));
    if (array == nullptr) {
      source_->give_back(region);
      return std::nullopt;
    }
    poison_fresh(region, length);
    first_ = static_cast<Block*>(region);
    first_->set(Status::Free, length);
    free_ = AddressOrderedArray<Block>(array);
    free_.insert(first_);
    return length_ = length;
  }

  void release() {
    if (first_ == nullptr) return;
    unpoison(first_, length_);
    source_->give_back(first_);
    source_->give_back(free_.room());
    first_ = nullptr;
    length_ = 0;
    free_ = AddressOrderedArray<Block>();
  }

  void* allocate(std::size_t request) {
    const std::size_t need = block_size_for(request);
    Block* block = BestFit::choose(free_, need);
    if (block == nullptr) return nullptr;
    // [       free       ]  ->  [ need | free rest ]
    if (const std::size_t rest = block->size() - need; rest >= kLeastRest) {
      block->set(Status::Used, need);
      block->right()->set(Status::Free, rest);
      free_.replace(block, block->right());
    } else {
      block->status = Status::Used;
      free_.remove(block);
    }
    return after(block, kHeader);
  }

  /// A payload can imitate a header, so this walks there from a block that is known to be one.
  bool owns(void* pointer) const {
    const Block* wanted = block_of(pointer);
    if (!is_inside(wanted)) return false;
    const Block* block = free_.below(wanted);
    if (block == nullptr) block = first_;
    while (address_of(block) < address_of(wanted)) block = block->right();
    return block == wanted && block->status == Status::Used;
  }

  void refuse_free() const { on_bad_free(); }

  void deallocate(void* payload) {
    Block* block = block_of(payload);
    // [ this | free ]  ->  [    this    ]
    absorb_right(block);
    // [ free | this ]  ->  [    free    ]
    if (Block* left = free_.below(block); left != nullptr && left->right() == block) {
      left->set(Status::Free, left->size() + block->size());
    } else {
      block->status = Status::Free;
      free_.insert(block);
    }
  }

  bool resize(void* payload, std::size_t request) {
    Block* block = block_of(payload);
    const std::size_t need = block_size_for(request);
    if (need > block->size() + free_bytes_after(block)) return false;
    if (need > block->size()) absorb_right(block);
    if (block->size() - need >= kLeastRest) {
      cut(block, need);
      deallocate(after(payload, need));
    }
    return true;
  }

  void drop_front(void* payload, std::size_t bytes) {
    cut(block_of(payload), bytes);
    deallocate(payload);
  }

  static std::size_t usable_size(void* payload) { return block_of(payload)->size() - kHeader; }
  static std::size_t granule() { return kGranule; }

  void show(HeapWalker& walker) const {
    walker.view().promises = {.merges = true, .lists_free = true};
    if (first_ == nullptr || !walker.begin_region({address_of(first_), length_})) return;
    walker.expect_sizes(kGranule, kHeader + kGranule);
    while (walker.at_block(kHeader)) {
      const auto* block = pointer_to<Block>(walker.cursor());
      const bool free = block->status == Status::Free;
      if (!free && block->status != Status::Used) walker.stop_at_unknown_state(kHeader);
      walker.add_block(block->size(), free ? BlockState::Free : BlockState::Used, kHeader);
    }
    free_.show(walker);
  }

 private:
  static Block* block_of(void* payload) { return before<Block>(payload, kHeader); }
  static std::size_t block_size_for(std::size_t request) {
    return kHeader + align_up(request, kGranule);
  }

  bool is_inside(const Block* block) const { return bytes_between(first_, block) < length_; }

  std::size_t free_bytes_after(const Block* block) const {
    const Block* right = block->right();
    return is_inside(right) && right->status == Status::Free ? right->size() : 0;
  }

  void absorb_right(Block* block) {
    const std::size_t gained = free_bytes_after(block);
    if (gained == 0) return;
    free_.remove(block->right());
    block->set(Status::Used, block->size() + gained);
  }

  // [       used       ]  ->  [ used | used ]
  static void cut(Block* block, std::size_t lower_size) {
    after<Block>(block, lower_size)->set(Status::Used, block->size() - lower_size);
    block->set(Status::Used, lower_size);
  }

  MemorySource* source_;
  Block* first_ = nullptr;
  std::size_t length_ = 0;
  AddressOrderedArray<Block> free_;
};

}  // namespace heapvet
