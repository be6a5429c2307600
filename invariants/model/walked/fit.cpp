#include <fmt/core.h>

#include <algorithm>

#include "invariants/model/placement/rules.hpp"
#include "invariants/model/walked/models.hpp"
#include "invariants/model/walked/walked_model.hpp"

namespace heapvet {
namespace {

/// Checks best fit against the subject's own heap: it finds the smallest fitting block in the view
/// from before the call, and compares. Where the header's size is the student's choice, it learns
/// from earlier calls how large a block each request needs. Each malloc scans the view.
class WalkedFit final : public WalkedModel {
 public:
  explicit WalkedFit(const ModelChoice& choice)
      : format_(choice),
        first_fit_from_(static_cast<Bytes>(choice.parameter("first_fit_from", 0))) {}

  void reset() override {
    WalkedModel::reset();
    served_.clear();
  }

  std::vector<const Rule*> rules() const override {
    return {&kNotBestFit, &kNeedlessGrowth, &kWrongNull};
  }

  Judgement judge(const Event& event) override {
    if (event.kind != Event::Kind::Allocate || event.request == 0) return std::nullopt;
    learn(event);
    if (event.before == nullptr || took_blocks_for_itself(event)) return std::nullopt;
    const Bytes needed = needed_for(event.request);
    const BlockView* best = smallest_fit(*event.before, needed);
    if (best == nullptr) return std::nullopt;

    const BlockView* taken = walked_block_at(event.before, event.result);
    if (event.result == 0) return differ(event, *best, kWrongNull, "returns NULL");
    if (const Bytes grown = growth(event); grown != 0) {
      return differ(event, *best, kNeedlessGrowth,
                    fmt::format("asks the OS for {} more bytes", grown));
    }
    if (taken == nullptr || taken->extent.size <= best->extent.size) return std::nullopt;
    const bool on_last_list = first_fit_from_ != 0 && best->extent.size >= first_fit_from_;
    if (on_last_list && taken == first_fit(*event.before, *taken, needed)) return std::nullopt;
    return differ(event, *best, kNotBestFit,
                  fmt::format("takes the one of {} bytes at {}", taken->extent.size,
                              event.before->place_of(taken->extent.start)));
  }

 private:
  struct Served {
    Bytes request = 0;
    Bytes block = 0;
  };

  /// The header is the student's, but a block that held a request can hold any smaller one.
  void learn(const Event& event) {
    const BlockView* block = walked_block_at(event.after, event.result);
    if (format_.fixed() || block == nullptr) return;
    const Served now{next_multiple(event.request, 8), block->extent.size};
    if (now.block >= needed_for(now.request)) return;
    std::erase_if(served_, [&](const Served& earlier) {
      return earlier.request <= now.request && earlier.block >= now.block;
    });
    served_.push_back(now);
  }

  Bytes needed_for(Bytes request) const {
    Bytes needed = format_.enough_for(request);
    for (const Served& earlier : served_) {
      if (earlier.request >= request) needed = std::min(needed, earlier.block);
    }
    return needed;
  }

  /// A collector may keep its index in the heap, and that may have had the best block first.
  static bool took_blocks_for_itself(const Event& event) {
    const auto in_use = [](const HeapView& view) {
      return std::ranges::count_if(
          view.blocks, [](const BlockView& block) { return block.state == BlockState::Used; });
    };
    return event.after != nullptr && in_use(*event.after) > in_use(*event.before) + 1;
  }

  /// What the heap grew by. A mapping that neither the walk nor the payload is in is a side table.
  static Bytes growth(const Event& event) {
    Bytes total = 0;
    for (const OsCall& call : event.os_calls) {
      const Extent granted = heap_granted_by(call);
      const Address middle = granted.start + granted.size / 2;
      if (granted.contains(event.result) || walked_block_at(event.after, middle) != nullptr) {
        total += granted.size;
      }
    }
    return total;
  }

  static const BlockView* smallest_fit(const HeapView& view, Bytes needed) {
    const BlockView* best = nullptr;
    for (const BlockView& block : view.blocks) {
      if (!block.is_free() || block.extent.size < needed) continue;
      if (best == nullptr || block.extent.size < best->extent.size) best = &block;
    }
    return best;
  }

  /// The first block that fits on the list that `taken` is on.
  static const BlockView* first_fit(const HeapView& view, const BlockView& taken, Bytes needed) {
    for (const ListView& list : view.lists) {
      if (std::count(list.members.begin(), list.members.end(), taken.extent.start) == 0) continue;
      for (const Address member : list.members) {
        const BlockView* block = walked_block_at(&view, member);
        if (block != nullptr && block->extent.size >= needed) return block;
      }
    }
    return nullptr;
  }

  Violation differ(const Event& event, const BlockView& best, const Rule& rule,
                   std::string_view instead) {
    const Bytes least_rest = format_.fixed() ? format_.least_block : needed_for(1);
    draw_cut(*event.before, best.extent, needed_for(event.request), least_rest);
    return {&rule, fmt::format("the reference serves a request of {} bytes from the free block of "
                               "{} bytes at {}; this allocator {}",
                               event.request, best.extent.size,
                               event.before->place_of(best.extent.start), instead)};
  }

  BlockFormat format_;
  Bytes first_fit_from_;
  std::vector<Served> served_;
};

}  // namespace

std::unique_ptr<Model> make_walked_fit(const ModelChoice& choice) {
  return std::make_unique<WalkedFit>(choice);
}

}  // namespace heapvet
