#include <algorithm>

#include "invariants/model/placement/parts/free_lists.hpp"
#include "invariants/model/placement/references.hpp"
#include "invariants/model/placement/splitting.hpp"

namespace heapvet {
namespace {

/// The reference for the heaps with boundary tags on the break, one for each fit policy. It is
/// written to be plainly right rather than fast: a search copies the list, puts it in the policy's
/// order and drops the blocks that are too small.
class TaggedReference final : public SplittingReference {
 public:
  explicit TaggedReference(TaggedFit fit) : fit_(fit) {}

  void reset() override {
    heap_.clear();
    lists_.clear();
    step_ = 0;
    rover_ = 0;
    break_left_at_ = 0;
    asked_for_segment_ = 0;
    asked_in_all_ = 0;
  }

  bool view(HeapView& view) const override {
    heap_.show(view, tag(), is_tlsf() ? 0 : tag());
    if (fit_ == TaggedFit::Implicit) return true;
    lists_.show(view);
    if (rover_ != 0) view.lists.back().rover = rover_;
    return true;
  }

 private:
  static constexpr Bytes kSegmentOverhead = 32;
  static constexpr Bytes kGiB = Bytes{1} << 30U;

  bool is_tlsf() const { return fit_ == TaggedFit::TwoLevel; }
  bool takes_best_fit() const override { return fit_ == TaggedFit::Best; }
  Bytes tag() const { return is_tlsf() ? 8 : 4; }
  Bytes granule() const override { return granule_; }

  Bytes least_part() const override {
    if (is_tlsf()) return 32;
    return fit_ == TaggedFit::Implicit ? 16 : 24;
  }

  std::optional<Bytes> block_for(Bytes request) const override {
    if (step_ == 0 || request == 0 || request > (is_tlsf() ? 1024 : 2) * kGiB) return std::nullopt;
    return next_multiple(std::max(request + 8, least_part()), granule_);
  }

  std::optional<Bytes> init(const Setup& setup) override {
    release();
    const Bytes usual_step = is_tlsf() ? 128 * 1024 : 4096;
    step_ = setup.length == 0 ? usual_step : next_multiple(std::min(setup.length, kGiB), 16);
    granule_ = is_tlsf() || setup.basic_block >= 16 ? 16 : 8;
    return 0;
  }

  void release() override {
    if (break_left_at_ != 0) os_.ask(OsCall::Kind::MoveBreak, 0 - asked_for_segment_);
    reset();
  }

  void break_moved_by_another() override { break_left_at_ = 0; }

  Address allocate(Bytes request) override {
    const std::optional<Bytes> needed = block_for(request);
    if (!needed) return 0;
    chosen_ = search(*needed);
    if (chosen_.size != 0 && fit_ == TaggedFit::Next) rover_ = chosen_.start;
    if (chosen_.size == 0) chosen_ = grow(*needed);
    if (chosen_.size == 0) return 0;

    unlist(chosen_.start);
    const Extent rest{chosen_.start + *needed, chosen_.size - *needed};
    if (rest.size < least_part()) {
      heap_.put(chosen_, BlockState::Used);
    } else {
      heap_.put({chosen_.start, *needed}, BlockState::Used);
      list(rest);
    }
    return chosen_.start + tag();
  }

  Extent search(Bytes needed) const {
    if (fit_ == TaggedFit::Best) return best_fit(lists_.first_from(0), needed);
    // Under TLSF no list is searched unless all of its blocks fit.
    std::vector<Address> order = lists_.first_from(is_tlsf() ? needed : 0);
    if (fit_ == TaggedFit::Implicit) std::ranges::sort(order);
    if (rover_ != 0) {
      std::rotate(order.begin(), std::find(order.begin(), order.end(), rover_), order.end());
    }
    std::erase_if(order, [&](Address block) { return heap_.at(block).size < needed; });
    if (order.empty()) return {};
    return heap_.at(fit_ == TaggedFit::Second && order.size() > 1 ? order[1] : order[0]);
  }

  Extent grow(Bytes needed) {
    const Bytes amount = std::max(step_, next_multiple(needed + 48, 16));
    if (!is_tlsf() && asked_in_all_ + amount > 4 * kGiB - 16) return {};
    const Address old_break = os_.ask(OsCall::Kind::MoveBreak, amount);
    if (old_break == 0) return {};

    Address block = 0;
    if (old_break == break_left_at_) {
      block = heap_.regions().back().end() - tag();
      heap_.extend_last_region(amount);
      asked_for_segment_ += amount;
    } else {
      const Address start = next_multiple(old_break, 16);
      block = start + kSegmentOverhead - tag();
      heap_.add_region({start, (old_break + amount) / 16 * 16 - start});
      heap_.put({start, block - start}, BlockState::Fence);
      asked_for_segment_ = amount;
    }
    asked_in_all_ += amount;
    break_left_at_ = old_break + amount;
    const Address epilogue = heap_.regions().back().end() - tag();
    heap_.put({epilogue, tag()}, BlockState::Fence);
    return free_block({block, epilogue - block});
  }

  Extent free_block(Extent block) override {
    if (const auto left = heap_.free_before(block)) {
      unlist(left->start);
      block = {left->start, left->size + block.size};
    }
    if (const auto right = heap_.free_after(block)) {
      unlist(right->start);
      block.size += right->size;
    }
    list(block);
    return block;
  }

  void list(Extent block) {
    heap_.put(block, BlockState::Free);
    lists_.push_front(is_tlsf() ? least_size_in_class(block.size) : 0, block.start);
  }

  static Bytes least_size_in_class(Bytes size) {
    if (size < 512) return size;
    Bytes power = 512;
    while (power * 2 <= size) power *= 2;
    return size - size % (power / 32);
  }

  void unlist(Address block) override {
    if (block == rover_) {
      const std::vector<Address>& list = lists_.first_from(0);
      const auto after = std::next(std::find(list.begin(), list.end(), block));
      rover_ = after == list.end() ? 0 : *after;
    }
    lists_.remove(block);
  }

  TaggedFit fit_;
  ListsByKey lists_;
  Bytes step_ = 0;  ///< 0 before init.
  Bytes granule_ = 8;
  Address rover_ = 0;
  Address break_left_at_ = 0;  ///< 0 once the break is elsewhere.
  Bytes asked_for_segment_ = 0;
  Bytes asked_in_all_ = 0;
};

}  // namespace

std::unique_ptr<Model> make_tagged_reference(TaggedFit fit) {
  return std::make_unique<TaggedReference>(fit);
}

}  // namespace heapvet
