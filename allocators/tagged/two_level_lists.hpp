#pragma once

#include <array>
#include <bit>
#include <string>

#include "allocators/parts/list.hpp"
#include "allocators/tagged/grow_break.hpp"

namespace heapvet {

/// Size classes in rows of 32, with a bitmap for each row and one over the rows. Two bit scans
/// find the next class that has a block, however many blocks and classes there are.
///
///     row 0  |    0 |   16 |   32 | ... |  496 |
///     row 1  |  512 |  528 |  544 | ... | 1008 |
///     row 2  | 1024 | 1056 | 1088 | ... | 2016 |    and so on, each row twice as coarse
template <class Block>
class TwoLevelLists {
  static constexpr unsigned kColumnBits = 5;
  static constexpr unsigned kColumns = 1U << kColumnBits;
  static constexpr unsigned kFinestStepBits = 4;

  /// Neighbouring classes in the row of `size` differ by two to this power.
  static constexpr unsigned step_bits(std::size_t size) {
    const std::size_t start_of_row_one = kColumns << kFinestStepBits;
    return static_cast<unsigned>(std::bit_width(size | start_of_row_one)) - 1 - kColumnBits;
  }

 public:
  static constexpr std::size_t kSmallestBlock = Block::kSmallestLinked;

  /// Classes are numbered along the rows.
  static constexpr std::size_t class_of(std::size_t size) {
    const unsigned bits = step_bits(size);
    return (bits - kFinestStepBits) * kColumns + (size >> bits);
  }

  static constexpr std::size_t smallest_in(std::size_t size_class) {
    const std::size_t row = size_class / kColumns;
    if (row == 0) return size_class << kFinestStepBits;
    return (kColumns + size_class % kColumns) << (row - 1 + kFinestStepBits);
  }

  void insert(Block* block) {
    const std::size_t size_class = class_of(block->size());
    const bool was_empty = lists_[size_class].empty();
    lists_[size_class].push_front(block);
    if (!was_empty) return;
    columns_[size_class / kColumns] |= 1U << size_class % kColumns;
    rows_ |= std::uint64_t{1} << size_class / kColumns;
  }

  void remove(Block* block) {
    const std::size_t size_class = class_of(block->size());
    lists_[size_class].remove(block);
    if (!lists_[size_class].empty()) return;
    const std::size_t row = size_class / kColumns;
    columns_[row] &= ~(1U << size_class % kColumns);
    if (columns_[row] == 0) rows_ &= ~(std::uint64_t{1} << row);
  }

  const TwoLevelLists& candidates(const Segment* /*first*/) const { return *this; }

  /// The head of the first list, from this class upward, that has one.
  Block* first_from(std::size_t size_class) const {
    std::size_t row = size_class / kColumns;
    std::uint32_t columns = columns_[row] & (~0U << size_class % kColumns);
    if (columns == 0) {
      const std::uint64_t later_rows = rows_ & (~std::uint64_t{1} << row);
      if (later_rows == 0) return nullptr;
      row = static_cast<std::size_t>(std::countr_zero(later_rows));
      columns = columns_[row];
    }
    return lists_[row * kColumns + static_cast<std::size_t>(std::countr_zero(columns))].head();
  }

  void show(HeapWalker& walker) const {
    HeapView& view = walker.view();
    view.promises.lists_free = true;
    // No block is larger than its region, which spares us a look at most of the lists.
    Bytes largest = 0;
    for (const RegionView& region : view.regions) largest = std::max(largest, region.extent.size);
    const std::size_t last_row = std::min(class_of(largest) / kColumns, kRows - 1);

    std::uint64_t occupied_rows = 0;
    for (std::size_t row = 0; row < kRows; ++row) {
      if (row > last_row && columns_[row] == 0) continue;
      const std::uint64_t occupied = show_row(walker, row);
      view.bitmaps.push_back({"second-level", columns_[row], occupied});
      if (occupied != 0) occupied_rows |= std::uint64_t{1} << row;
    }
    view.bitmaps.push_back({"first-level", rows_, occupied_rows});
  }

 private:
  static constexpr std::size_t kRows = class_of(Block::kLargestHeap) / kColumns + 1;

  /// Returns a bit for each list that has a member.
  std::uint64_t show_row(HeapWalker& walker, std::size_t row) const {
    std::uint64_t occupied = 0;
    for (std::size_t column = 0; column < kColumns; ++column) {
      const std::size_t size_class = row * kColumns + column;
      if (lists_[size_class].empty()) continue;
      occupied |= std::uint64_t{1} << column;
      ListView& list = lists_[size_class].show(walker, std::to_string(smallest_in(size_class)));
      list.smallest = smallest_in(size_class);
      list.largest = smallest_in(size_class + 1) - 1;
    }
    return occupied;
  }

  std::uint64_t rows_ = 0;
  std::array<std::uint32_t, kRows> columns_{};
  std::array<List<Block>, kRows * kColumns> lists_{};
};

/// Looks only at classes in which every block fits, and so never has to search a list.
struct GoodFit {
  template <class Block>
  static Block* choose(const TwoLevelLists<Block>& lists, std::size_t need) {
    return lists.first_from(lists.class_of(need - 1) + 1);
  }
};

}  // namespace heapvet
