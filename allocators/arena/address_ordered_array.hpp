#pragma once

#include <algorithm>
#include <span>

#include "allocators/parts/expect.hpp"
#include "invariants/heap/walker.hpp"

namespace heapvet {

/// Free blocks, listed by address in an array beside the heap. It is lent room for all of them.
///
/// A look-up is a binary search. Inserting or removing a block shifts those after it.
template <class Block>
class AddressOrderedArray {
 public:
  explicit AddressOrderedArray(void* room = nullptr) : blocks_(static_cast<Block**>(room)) {}

  void* room() const { return static_cast<void*>(blocks_); }

  /// The last free block that starts below this address, or null.
  Block* below(const void* address) const {
    Block** place = place_for(address);
    return place != blocks_ ? place[-1] : nullptr;
  }

  void insert(Block* block) {
    Block** place = place_for(block);
    std::copy_backward(place, end(), end() + 1);
    *place = block;
    ++count_;
  }

  void remove(Block* block) {
    Block** place = place_for(block);
    HEAPVET_EXPECT(place != end() && *place == block);
    std::copy(place + 1, end(), place);
    --count_;
  }

  /// No other free block lies between the two, so the order holds.
  void replace(Block* block, Block* heir) { *place_for(block) = heir; }

  template <class Accept>
  Block* find_if(Accept accept) const {
    Block** found = std::find_if(blocks_, end(), accept);
    return found != end() ? *found : nullptr;
  }

  void show(HeapWalker& walker) const {
    walker.begin_list("free").address_ordered = true;
    for (const Block* block : std::span(blocks_, count_)) {
      if (!walker.add_member(address_of(block), sizeof(Block))) break;
    }
  }

 private:
  Block** end() const { return blocks_ + count_; }

  Block** place_for(const void* address) const {
    return std::partition_point(blocks_, end(), [&](const Block* block) {
      return address_of(block) < address_of(address);
    });
  }

  Block** blocks_;
  std::size_t count_ = 0;
};

}  // namespace heapvet
