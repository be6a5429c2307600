#pragma once

#include "invariants/model/model.hpp"
#include "invariants/model/placement/parts/os_replay.hpp"
#include "invariants/model/placement/parts/tiling.hpp"

namespace heapvet {

/// A model that is itself an allocator, over intervals in place of memory. It makes each call that
/// the subject made, and the two outcomes are compared. Where a specification allows several
/// outcomes, it looks at `seen()` and follows the subject if that chose one of them.
///
/// This is differential testing. A subclass gives the policy; this class builds realloc and aligned
/// allocation from it, and chooses the rule that best explains a difference.
class Reference : public Model {
 public:
  Judgement judge(const Event& event) final;
  std::vector<const Rule*> rules() const override;

 protected:
  /// The bytes made available (0 for a heap that grows), or nothing if it fails.
  virtual std::optional<Bytes> init(const Setup& setup) = 0;
  virtual void release() = 0;
  /// The payload's address, or 0.
  virtual Address allocate(Bytes request) = 0;
  virtual bool resize_in_place(Address payload, Bytes request) = 0;
  virtual void free(Address payload) = 0;
  virtual void collect(std::span<const Extent> /*garbage*/) {}

  virtual void break_moved_by_another() {}
  /// Of the block at `payload`, only the part from `kept` on is wanted.
  virtual void drop_front(Address /*payload*/, Address /*kept*/) {}

  /// The alignment of every payload.
  virtual Bytes granule() const = 0;
  /// The least that can be cut off either end of a block.
  virtual Bytes least_part() const = 0;
  /// Whether the subject made an open choice that could not be seen, so that the heap is unknown.
  virtual bool lost_track() const { return false; }
  virtual bool takes_best_fit() const { return false; }
  /// An address in words that are the same in every process.
  virtual std::string where(Address address) const { return heap_.where(address); }

  const Event& seen() const { return *seen_; }

  Tiling heap_;
  OsReplay os_;
  Extent chosen_;  ///< The free block that `allocate` cut from, as it was before.

 private:
  Judgement judge_init();
  Address allocate_aligned(Bytes alignment, Bytes request);
  Address resize();
  Judgement judge_result(Address expected) const;
  Judgement judge_other_address(Address expected) const;
  Judgement judge_blocks(const Rule& rule) const;

  const Event* seen_ = nullptr;
};

}  // namespace heapvet
