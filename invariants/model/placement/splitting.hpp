#pragma once

#include "invariants/model/placement/reference.hpp"

namespace heapvet {

/// What the references that cut and merge blocks of any size have in common.
class SplittingReference : public Reference {
 protected:
  /// The block that a request needs; nothing for a request that is always refused.
  virtual std::optional<Bytes> block_for(Bytes request) const = 0;
  /// Takes a free block off its list.
  virtual void unlist(Address block) = 0;
  /// Frees a block by the ordinary rules, and returns what it has become part of.
  virtual Extent free_block(Extent block) = 0;

  void free(Address payload) final { free_block(heap_.around(payload)); }
  bool resize_in_place(Address payload, Bytes request) final;
  void drop_front(Address payload, Address kept) final;

  /// The smallest that is large enough, and the first on a tie; empty if none is.
  Extent best_fit(const std::vector<Address>& blocks, Bytes needed) const;

 private:
  /// Makes two blocks in use out of one.
  std::pair<Extent, Extent> cut_used(Extent block, Bytes lower_size);
};

}  // namespace heapvet
