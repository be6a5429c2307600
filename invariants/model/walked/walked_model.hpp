#pragma once

#include "invariants/model/model.hpp"
#include "invariants/model/placement/parts/tiling.hpp"

namespace heapvet {

/// What a lab fixes of a block. Its parameters are
///   header = N, least_block = N  where the lab fixes them; otherwise
///   slack = N                    the most by which a block may exceed its request (default 256)
struct BlockFormat {
  explicit BlockFormat(const ModelChoice& choice);

  bool fixed() const { return header != 0; }
  /// The size of block that is sure to hold the request; exact if the format is fixed.
  Bytes enough_for(Bytes request) const;

  Bytes header;
  Bytes least_block;
  Bytes slack;
};

/// The block that holds the address, if there is a view and it has one.
const BlockView* walked_block_at(const HeapView* view, Address address);

/// Empty unless the call mapped memory or raised the break.
Extent heap_granted_by(const OsCall& call);

/// The request that the OS granted during this call and whose memory holds the address.
const OsCall* grant_holding(const Event& event, Address address);

/// A model that follows the subject for as long as its choices are allowed, and so has a heap of
/// its own only once they part.
class WalkedModel : public Model {
 public:
  void reset() override { reference_.clear(); }
  bool view(HeapView& view) const override;

 protected:
  /// The reference's heap is `heap` with this change, which may cover several blocks.
  void draw(const HeapView& heap, Extent changed, BlockState state);
  /// The same for the higher `size` bytes of `block` in use, and the rest free.
  void draw_cut(const HeapView& heap, Extent block, Bytes size, Bytes least_rest);

 private:
  Tiling reference_;
};

}  // namespace heapvet
