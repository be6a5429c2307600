#pragma once

#include <algorithm>

#include "allocators/parts/arithmetic.hpp"
#include "allocators/parts/field.hpp"
#include "invariants/heap/walker.hpp"

namespace heapvet {

/// One unbroken run of the break. A heap has several if somebody else moved the break meanwhile.
///
///     | next 8 | length 8 | padding | prologue | block | block | ... | epilogue |
///     ^ 16-aligned                               ^ first payload at 32          ^ 16-aligned
struct Segment {
  static constexpr std::size_t kAlignment = 16;
  static constexpr std::size_t kOverhead = 32;

  Field<Segment*> next;
  Field<std::size_t> length;

  template <class Block>
  Block* first_block() const {
    return after<Block>(this, kOverhead - Block::kHeader);
  }
  template <class Block>
  Block* prologue() const {
    return before<Block>(first_block<Block>(), Block::kHeader);
  }
  template <class Block>
  Block* epilogue() const {
    return after<Block>(this, length - Block::kHeader);
  }
};

/// Gets memory by moving the break, at least `UsualStep` bytes at a time.
///
/// If the break is still where it was left, the last Segment gets longer and its old epilogue
/// becomes the new block's header. Otherwise a new Segment begins.
template <std::size_t UsualStep>
class GrowBreak {
 public:
  explicit GrowBreak(MemorySource& source) : source_(&source) {}

  void init(const Setup& setup) { step_ = step_for(setup, UsualStep, Segment::kAlignment); }
  const Segment* first_segment() const { return first_; }

  /// A new block of at least `need` bytes, marked in use, or null.
  ///
  ///     [ ... | epilogue ]  ->  [ ... | new block | epilogue ]
  template <class Block>
  Block* grow(std::size_t need) {
    // Enough even if this turns out to start a new segment, at a misaligned break.
    const std::size_t spare = Segment::kOverhead + Segment::kAlignment;
    const std::size_t amount = std::max(step_, align_up(need + spare, Segment::kAlignment));
    if (amount > Block::kLargestHeap - asked_in_all_) return nullptr;
    void* old_break = source_->move_break(static_cast<std::ptrdiff_t>(amount));
    if (old_break == nullptr) return nullptr;
    poison_fresh(old_break, amount);

    if (old_break != break_) begin_segment<Block>(old_break);
    break_ = after(old_break, amount);
    asked_for_last_ += amount;
    asked_in_all_ += amount;

    auto* block = last_->epilogue<Block>();
    last_->length = align_down(bytes_between(last_, break_), Segment::kAlignment);
    last_->epilogue<Block>()->make_fence();
    block->make_used(bytes_between(block, last_->epilogue<Block>()));
    return block;
  }

  /// A break can only be lowered from the top, so nothing below a stranger's memory goes back.
  void release() {
    if (last_ != nullptr && source_->move_break(0) == break_) {
      unpoison(before(break_, asked_for_last_), asked_for_last_);
      source_->move_break(-static_cast<std::ptrdiff_t>(asked_for_last_));
    }
    *this = GrowBreak(*source_);
  }

 private:
  template <class Block>
  void begin_segment(void* old_break) {
    auto* segment = pointer_to<Segment>(align_up(address_of(old_break), Segment::kAlignment));
    segment->next = nullptr;
    segment->length = Segment::kOverhead;
    segment->prologue<Block>()->make_fence();
    segment->epilogue<Block>()->make_fence();
    if (last_ == nullptr) {
      first_ = segment;
    } else {
      last_->next = segment;
    }
    last_ = segment;
    asked_for_last_ = 0;
  }

  MemorySource* source_;
  std::size_t step_ = UsualStep;
  Segment* first_ = nullptr;
  Segment* last_ = nullptr;
  void* break_ = nullptr;  ///< Where we left it.
  std::size_t asked_for_last_ = 0;
  std::size_t asked_in_all_ = 0;
};

}  // namespace heapvet
