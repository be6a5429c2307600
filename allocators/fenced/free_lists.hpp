#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <string>

#include "allocators/parts/fits.hpp"
#include "allocators/parts/list.hpp"

namespace heapvet {

/// What keeps the free blocks of a fenced heap.
template <class Lists, class Block>
concept FreeLists = requires(Lists lists, Block* block, std::size_t size, HeapWalker& walker) {
  { lists.best_fit(size) } -> std::same_as<Block*>;
  lists.insert(block);
  lists.remove(block);
  // The second block, about to have this size, replaces the first.
  lists.succeed(block, block, size);
  lists.show(walker);
};

/// Every free block on one list, all of which is searched.
template <class Block>
class OneList {
 public:
  Block* best_fit(std::size_t need) const { return BestFit::choose(list_, need); }
  Block* find_if(auto accept) const { return list_.find_if(accept); }

  void insert(Block* block) { list_.push_front(block); }
  void remove(Block* block) { list_.remove(block); }
  void succeed(Block* block, Block* heir, std::size_t /*size*/) { list_.replace(block, heir); }

  void show(HeapWalker& walker) const { list_.show(walker, "free"); }

 private:
  List<Block> list_;
};

/// A list for each payload size, so that most requests need no search. A bitmap skips empty lists.
///
///     | 8 | 16 | 24 | ... | 464 | 472 and more |
template <class Block>
class SizeClassLists {
  static constexpr std::size_t kStep = 8;
  static constexpr std::size_t kLast = 58;

 public:
  Block* best_fit(std::size_t need) const {
    const std::uint64_t sufficient = occupied_ & (~std::uint64_t{0} << class_of(need));
    const auto first = static_cast<std::size_t>(std::countr_zero(sufficient));
    return first < kLast ? lists_[first].head() : BestFit::choose(lists_[kLast], need);
  }

  void insert(Block* block) { push(block, class_of(block->size())); }

  void remove(Block* block) {
    const std::size_t size_class = class_of(block->size());
    lists_[size_class].remove(block);
    if (lists_[size_class].empty()) occupied_ &= ~bit(size_class);
  }

  void succeed(Block* block, Block* heir, std::size_t size) {
    const std::size_t size_class = class_of(size);
    if (size_class != class_of(block->size())) {
      remove(block);
      push(heir, size_class);
    } else if (heir != block) {
      lists_[size_class].replace(block, heir);
    }
  }

  void show(HeapWalker& walker) const {
    std::uint64_t occupied = 0;
    for (std::size_t size_class = 0; size_class <= kLast; ++size_class) {
      if (lists_[size_class].empty()) continue;
      occupied |= bit(size_class);
      const std::size_t payload = (size_class + 1) * kStep;
      ListView& list = lists_[size_class].show(walker, std::to_string(payload));
      list.smallest = Block::kHeader + payload;
      if (size_class == kLast) {
        list.name += '+';
      } else {
        list.largest = list.smallest;
      }
    }
    walker.view().bitmaps.push_back({"size-class", occupied_, occupied});
  }

 private:
  static std::size_t class_of(std::size_t size) {
    return std::min((size - Block::kHeader) / kStep - 1, kLast);
  }
  static std::uint64_t bit(std::size_t size_class) { return std::uint64_t{1} << size_class; }

  void push(Block* block, std::size_t size_class) {
    lists_[size_class].push_front(block);
    occupied_ |= bit(size_class);
  }

  std::uint64_t occupied_ = 0;
  std::array<List<Block>, kLast + 1> lists_{};
};

}  // namespace heapvet
