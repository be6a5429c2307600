#include "invariants/model/placement/splitting.hpp"

namespace heapvet {

std::pair<Extent, Extent> SplittingReference::cut_used(Extent block, Bytes lower_size) {
  const Extent lower{block.start, lower_size};
  const Extent upper{lower.end(), block.size - lower_size};
  heap_.put(lower, BlockState::Used);
  heap_.put(upper, BlockState::Used);
  return {lower, upper};
}

bool SplittingReference::resize_in_place(Address payload, Bytes request) {
  const std::optional<Bytes> needed = block_for(request);
  if (!needed) return false;
  Extent block = heap_.around(payload);
  if (block.size < *needed) {
    const std::optional<Extent> right = heap_.free_after(block);
    if (!right || block.size + right->size < *needed) return false;
    unlist(right->start);
    block.size += right->size;
    heap_.put(block, BlockState::Used);
  }
  if (block.size - *needed >= least_part()) free_block(cut_used(block, *needed).second);
  return true;
}

void SplittingReference::drop_front(Address payload, Address kept) {
  free_block(cut_used(heap_.around(payload), kept - payload).first);
}

Extent SplittingReference::best_fit(const std::vector<Address>& blocks, Bytes needed) const {
  Extent best;
  for (const Address start : blocks) {
    const Extent block = heap_.at(start);
    if (block.size >= needed && (best.size == 0 || block.size < best.size)) best = block;
  }
  return best;
}

}  // namespace heapvet
