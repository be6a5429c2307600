#include <algorithm>

#include "invariants/model/placement/parts/free_lists.hpp"
#include "invariants/model/placement/references.hpp"
#include "invariants/model/placement/splitting.hpp"

namespace heapvet {
namespace {

/// The reference for the fenced heaps: best fit in mapped chunks, with the user's block cut from
/// the higher end. The rung sets the header's size and the number of lists. Ties go by position in
/// a list, so it keeps each list in the order that the specification fixes.
class FencedReference final : public SplittingReference {
 public:
  explicit FencedReference(FencedRung rung) : rung_(rung) {}

  void reset() override {
    heap_.clear();
    lists_.clear();
    chunk_unit_ = 0;
  }

  bool view(HeapView& view) const override {
    heap_.show(view, header(), 0);
    lists_.show(view);
    return true;
  }

 private:
  static constexpr Bytes kFencepost = 32;
  static constexpr Bytes kLastList = 58;
  static constexpr Bytes kMiB = Bytes{1} << 20U;

  bool is_basic() const { return rung_ == FencedRung::Basic; }
  bool takes_best_fit() const override { return true; }
  Bytes header() const { return is_basic() ? 32 : 16; }
  Bytes granule() const override { return granule_; }
  Bytes least_part() const override { return is_basic() ? 40 : 32; }

  Bytes list_for(Bytes block_size) const {
    if (rung_ != FencedRung::Segregated) return 0;
    return std::min((block_size - header()) / 8 - 1, kLastList);
  }

  std::optional<Bytes> block_for(Bytes request) const override {
    const Bytes largest = 128 * kMiB - 2 * kFencepost - header();
    if (chunk_unit_ == 0 || request == 0 || request > largest) return std::nullopt;
    return std::max(header() + next_multiple(request, granule_), least_part());
  }

  std::optional<Bytes> init(const Setup& setup) override {
    release();
    chunk_unit_ =
        setup.length == 0 ? 64 * kMiB : next_multiple(std::min(setup.length, 1024 * kMiB), 4096);
    granule_ = setup.basic_block >= 16 ? 16 : 8;
    return 0;
  }

  void release() override {
    std::map<Address, Bytes> by_address;
    for (const Extent& chunk : heap_.regions()) by_address[chunk.start] = chunk.size;
    for (const auto& [start, size] : by_address) os_.give(OsCall::Kind::Unmap, {start, size});
    reset();
  }

  Address allocate(Bytes request) override {
    const std::optional<Bytes> needed = block_for(request);
    if (!needed) return 0;
    // Every list but the last holds one size, so its best fit is its head.
    chosen_ = best_fit(lists_.first_from(list_for(*needed)), *needed);
    if (chosen_.size == 0) chosen_ = map_chunk(*needed);
    if (chosen_.size == 0) return 0;

    Extent given = chosen_;
    const Extent rest{chosen_.start, chosen_.size - *needed};
    if (rest.size < least_part()) {
      unlist(chosen_.start);
    } else {
      given = {rest.end(), *needed};
      heap_.put(rest, BlockState::Free);
      lists_.succeed(rest.start, list_for(rest.size), rest.start);
    }
    heap_.put(given, BlockState::Used);
    return given.start + header();
  }

  Extent map_chunk(Bytes needed) {
    if (is_basic() && !heap_.regions().empty()) return {};
    const Bytes size = next_multiple(needed + 2 * kFencepost, chunk_unit_);
    const Address start = os_.ask(OsCall::Kind::Map, size);
    if (start == 0) return {};
    heap_.add_region({start, size});
    heap_.put({start, kFencepost}, BlockState::Fence);
    heap_.put({start + size - kFencepost, kFencepost}, BlockState::Fence);
    return free_block({start + kFencepost, size - 2 * kFencepost});
  }

  Extent free_block(Extent block) override {
    const std::optional<Extent> left = heap_.free_before(block);
    const std::optional<Extent> right = heap_.free_after(block);
    if (left) block = {left->start, left->size + block.size};
    if (right) block.size += right->size;
    heap_.put(block, BlockState::Free);

    if (left && right) unlist(right->start);
    if (left || right) {
      lists_.succeed(left ? left->start : right->start, list_for(block.size), block.start);
    } else {
      lists_.push_front(list_for(block.size), block.start);
    }
    return block;
  }

  void unlist(Address block) override { lists_.remove(block); }

  void collect(std::span<const Extent> garbage) override {
    for (const Extent& payload : garbage) free(payload.start);
  }

  FencedRung rung_;
  ListsByKey lists_;
  Bytes chunk_unit_ = 0;  ///< 0 before init.
  Bytes granule_ = 8;
};

}  // namespace

std::unique_ptr<Model> make_fenced_reference(FencedRung rung) {
  return std::make_unique<FencedReference>(rung);
}

}  // namespace heapvet
