#include <fmt/core.h>

#include "invariants/broken.hpp"
#include "invariants/model/placement/rules.hpp"
#include "invariants/model/walked/models.hpp"
#include "invariants/model/walked/walked_model.hpp"

namespace heapvet {
namespace {

/// Checks how a free block is split, by comparing the views from before and after a malloc. The
/// user must get the higher part, and no more than the request needs.
class WalkedSplit final : public WalkedModel {
 public:
  explicit WalkedSplit(const ModelChoice& choice) : format_(choice) {}

  void reset() override {
    WalkedModel::reset();
    first_chunk_ = {};
    first_payload_ = 0;
    calls_ = 0;
  }

  std::vector<const Rule*> rules() const override { return {&kWrongSplit}; }

  Judgement judge(const Event& event) override {
    if (event.kind == Event::Kind::Init) return std::nullopt;
    ++calls_;
    if (event.kind != Event::Kind::Allocate || event.result == 0) return std::nullopt;
    const BlockView* used = walked_block_at(event.after, event.result);
    if (used == nullptr) return judge_from_outside(event);
    if (auto violation = judge_side(event, *used)) return violation;
    return judge_size(event, *used);
  }

 private:
  /// The free block at the address, if this call's split made the edge between it and `used`.
  static const BlockView* new_rest(const Event& event, Address address, Address edge) {
    const BlockView* rest = walked_block_at(event.after, address);
    if (rest == nullptr || !rest->is_free()) return nullptr;
    const BlockView* earlier = walked_block_at(event.before, edge);
    const bool made_now =
        earlier != nullptr ? earlier->extent.start != edge : grant_holding(event, edge) != nullptr;
    return made_now ? rest : nullptr;
  }

  Judgement judge_side(const Event& event, const BlockView& used) {
    const BlockView* rest = new_rest(event, used.extent.end(), used.extent.end());
    if (rest == nullptr) return std::nullopt;
    const Extent whole{used.extent.start, used.extent.size + rest->extent.size};
    draw_cut(*event.after, whole, used.extent.size, 0);
    return broken(kWrongSplit, {rest->extent.start, sizeof(void*)},
                  "of a free block of {} bytes the reference gives the user the higher {}, at "
                  "{}; this allocator gives the lower, at {}",
                  whole.size, used.extent.size,
                  event.after->place_of(whole.end() - used.extent.size),
                  event.after->place_of(whole.start));
  }

  Judgement judge_size(const Event& event, const BlockView& used) {
    const Bytes needed = format_.enough_for(event.request);
    if (used.extent.size <= needed) return std::nullopt;
    const BlockView* rest = new_rest(event, used.extent.start - 1, used.extent.start);
    if (rest == nullptr && used.extent.size - needed < format_.least_block) return std::nullopt;

    const Address start = rest != nullptr ? rest->extent.start : used.extent.start;
    const Extent whole{start, used.extent.end() - start};
    draw_cut(*event.after, whole, needed, format_.least_block);
    return broken(kWrongSplit, {used.extent.start, sizeof(void*)},
                  "for a request of {} bytes the reference cuts {}{} from a free block of {}; "
                  "this allocator {}",
                  event.request, format_.fixed() ? "" : "at most ", needed, whole.size,
                  rest != nullptr ? fmt::format("cuts {}", used.extent.size) : "uses it whole");
  }

  /// With no view, the side shows in the first two blocks cut from the first chunk.
  Judgement judge_from_outside(const Event& event) {
    if (const OsCall* grant = grant_holding(event, event.result); grant != nullptr && calls_ == 1) {
      first_chunk_ = {grant->address, static_cast<Bytes>(grant->bytes)};
      first_payload_ = event.result;
    }
    if (calls_ != 2 || !first_chunk_.contains(event.result) || event.result < first_payload_) {
      return std::nullopt;
    }
    return broken(kWrongSplit, {},
                  "the reference gives the user the higher part of a split block, so that a "
                  "chunk's second payload lies below its first; this allocator puts the first at "
                  "offset {} and the second at {}",
                  first_payload_ - first_chunk_.start, event.result - first_chunk_.start);
  }

  BlockFormat format_;
  Extent first_chunk_;
  Address first_payload_ = 0;
  std::size_t calls_ = 0;
};

}  // namespace

std::unique_ptr<Model> make_walked_split(const ModelChoice& choice) {
  return std::make_unique<WalkedSplit>(choice);
}

}  // namespace heapvet
