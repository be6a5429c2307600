#include "harness/exhaustive/state.hpp"

namespace heapvet {

void StateWriter::clear() {
  text_.clear();
  last_address_ = 0;
}

void StateWriter::write(std::uint64_t number) {
  for (; number >= 0x80; number >>= 7U) text_.push_back(static_cast<char>(number | 0x80U));
  text_.push_back(static_cast<char>(number));
}

/// As a distance from the last one, with the sign in the lowest bit: most take one byte.
void StateWriter::write_address(Address address) {
  const std::uint64_t step = address - last_address_;
  write(step << 1U ^ (0 - (step >> 63U)));
  last_address_ = address;
}

void StateWriter::write_block(const BlockView& block) {
  write_address(block.extent.start);
  write(block.extent.size);
  last_address_ = block.extent.end();
  write(static_cast<unsigned>(block.state) << 2U | (block.untouched ? 2U : 0U) |
        (block.marked ? 1U : 0U));
}

void StateWriter::write_list(const ListView& list) {
  write(list.members.size());
  for (const Address member : list.members) write_address(member);
  write(list.rover);
}

// Footers, back links, bitmaps and counters are left out: the rules have just shown that they
// follow from what is written here.
void StateWriter::write(const HeapView& view) {
  write(view.regions.size());
  for (const RegionView& region : view.regions) {
    write_address(region.extent.start);
    write(region.extent.size);
  }
  write(view.blocks.size());
  for (const BlockView& block : view.blocks) write_block(block);
  for (const ListView& list : view.lists) {
    if (!list.members.empty()) write_list(list);
  }
  write(0);
}

}  // namespace heapvet
