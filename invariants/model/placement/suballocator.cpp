#include <algorithm>

#include "invariants/model/placement/references.hpp"
#include "invariants/model/placement/splitting.hpp"

namespace heapvet {
namespace {

/// The reference for best fit in one borrowed region. The free list is in address order, so it is
/// simply the Tiling's free tiles, and each request scans them all. Where a lab leaves a tie or the
/// split threshold open, it follows the subject's choice.
class SuballocatorReference final : public SplittingReference {
 public:
  explicit SuballocatorReference(const ModelChoice& choice)
      : any_tie_(choice.parameter("any_tie", 0) != 0),
        open_threshold_(choice.parameter("open_threshold", 0) != 0),
        open_exact_fit_(choice.parameter("open_exact_fit", 0) != 0),
        check_os_(choice.parameter("check_os", 1) != 0) {}

  void reset() override {
    heap_.clear();
    side_array_ = 0;
    unseen_choice_ = false;
  }

  bool view(HeapView& view) const override {
    heap_.show(view, kHeader, 0);
    view.add_list("free").members = heap_.free_tiles();
    return true;
  }

 private:
  static constexpr Bytes kHeader = 8;
  static constexpr Bytes kLeastHeap = 4096;
  static constexpr Bytes kLeastRest = 32;
  static constexpr Bytes kMostSize = Bytes{2} << 30U;

  bool lost_track() const override { return unseen_choice_; }
  bool takes_best_fit() const override { return true; }
  Bytes granule() const override { return 4; }
  Bytes least_part() const override { return kLeastRest; }

  std::optional<Bytes> init(const Setup& setup) override {
    release();
    if (setup.length > kMostSize) return std::nullopt;
    const Bytes size = next_multiple(std::max(setup.length, kLeastHeap), 4);
    const Address start = check_os_ ? borrow_region(size) : region_of_subject(size);
    if (start == 0) return std::nullopt;
    heap_.add_region({start, size});
    heap_.put({start, size}, BlockState::Free);
    return size;
  }

  Address borrow_region(Bytes size) {
    const Address start = os_.ask(OsCall::Kind::Borrow, size);
    if (start == 0) return 0;
    side_array_ = os_.ask(OsCall::Kind::Borrow, size / 8 * sizeof(void*));
    if (side_array_ != 0) return start;
    os_.give(OsCall::Kind::GiveBack, {start, size});
    return 0;
  }

  Address region_of_subject(Bytes size) const {
    if (!seen().ok) return 0;
    if (seen().after != nullptr && !seen().after->regions.empty()) {
      return seen().after->regions.front().extent.start;
    }
    for (const OsCall& call : seen().os_calls) {
      if (call.kind == OsCall::Kind::Borrow && static_cast<Bytes>(call.bytes) >= size) {
        return call.address;
      }
    }
    return 0;
  }

  void release() override {
    if (!check_os_) {
      os_.accept_rest();
    } else if (!heap_.regions().empty()) {
      os_.give(OsCall::Kind::GiveBack, heap_.regions().front());
      os_.give(OsCall::Kind::GiveBack, {side_array_, 0});
    }
    reset();
  }

  std::optional<Bytes> block_for(Bytes request) const override {
    if (request < 1 || request > kMostSize) return std::nullopt;
    return next_multiple(request, 4) + kHeader;
  }

  Address allocate(Bytes request) override {
    const std::optional<Bytes> needed = block_for(request);
    if (!needed) return 0;
    chosen_ = best_fit(heap_.free_tiles(), *needed);
    const Extent exact{seen().result - kHeader, *needed};
    if (open_exact_fit_ && chosen_.size == *needed && heap_.free_around(exact.start) != exact) {
      chosen_ = best_fit(heap_.free_tiles(), *needed + 1);
    }
    if (chosen_.size == 0) return 0;
    const Extent tied{seen().result - kHeader, chosen_.size};
    if (any_tie_ && heap_.free_around(tied.start) == tied) chosen_ = tied;
    use_lower_part(chosen_, *needed);
    return chosen_.start + kHeader;
  }

  void use_lower_part(Extent chunk, Bytes needed) {
    const Bytes rest = chunk.size - needed;
    const bool open = open_threshold_ && rest == kLeastRest;
    unseen_choice_ = open && seen().after == nullptr;
    if (rest < kLeastRest || (open && subject_kept_whole(chunk))) needed = chunk.size;
    heap_.put({chunk.start, needed}, BlockState::Used);
    if (needed < chunk.size) heap_.put({chunk.start + needed, rest}, BlockState::Free);
  }

  bool subject_kept_whole(Extent chunk) const {
    if (seen().after == nullptr) return false;
    const std::vector<BlockView>& blocks = seen().after->blocks;
    return std::ranges::any_of(blocks,
                               [&](const BlockView& block) { return block.extent == chunk; });
  }

  void unlist(Address /*chunk*/) override {}

  Extent free_block(Extent chunk) override {
    if (const auto right = heap_.free_after(chunk)) chunk.size += right->size;
    if (const auto left = heap_.free_before(chunk)) chunk = {left->start, left->size + chunk.size};
    heap_.put(chunk, BlockState::Free);
    return chunk;
  }

  bool any_tie_;
  bool open_threshold_;
  bool open_exact_fit_;
  bool check_os_;
  bool unseen_choice_ = false;
  Address side_array_ = 0;
};

}  // namespace

std::unique_ptr<Model> make_suballocator_reference(const ModelChoice& choice) {
  return std::make_unique<SuballocatorReference>(choice);
}

}  // namespace heapvet
