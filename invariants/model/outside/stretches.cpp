#include <fmt/core.h>

#include <algorithm>

#include "invariants/broken.hpp"
#include "invariants/model/outside/free_space.hpp"
#include "invariants/model/outside/models.hpp"
#include "invariants/model/outside/rules.hpp"
#include "invariants/model/placement/rules.hpp"

namespace heapvet {
namespace {

/// Finds missed merges, missed splits and poor searches in a heap that it cannot see. When the
/// break rises, it looks in a FreeSpace for a stretch that had room for the request. How that
/// stretch came about says which rule was broken.
class StretchesModel final : public Model {
 public:
  explicit StretchesModel(const ModelChoice& choice)
      : best_(choice.parameter("best", 0) != 0), lenient_(choice.parameter("lenient", 0) != 0) {}

  void reset() override { space_.clear(); }

  Judgement judge(const Event& event) override {
    Judgement judgement;
    if (event.kind == Event::Kind::Allocate && event.result != 0 && event.request > 0 &&
        event.alignment == 0) {
      if (break_growth(event) > 0) {
        judgement = lenient_ ? judge_waste(event) : judge_growth(event);
      } else if (best_) {
        judgement = judge_fit(event);
      }
    }
    space_.follow(event);
    saw_heap_ |= space_.live_count() != 0;
    return judgement;
  }

  std::vector<const Rule*> rules() const override {
    if (!saw_heap_) return {};
    if (lenient_) return {&kIdleMemory};
    std::vector<const Rule*> rules = {&kNeedlessGrowth, &kMissedMerge, &kWrongSplit};
    if (best_) rules.push_back(&kNotBestFit);
    return rules;
  }

 private:
  Bytes offset(const Stretch& stretch) const { return stretch.span.start - space_.segment().start; }

  /// No rounding of the request is larger. The room up to the new break often shows it exactly.
  static Bytes rounded_at_most(const Event& event) {
    Bytes rounded = 2 * event.request + 64;
    const OsCall& last = event.os_calls.back();
    const Address top = last.address + static_cast<Bytes>(last.bytes);
    if (last.kind == OsCall::Kind::MoveBreak && last.bytes > 0 &&
        top >= event.result + event.request) {
      rounded = std::min(rounded, top - event.result);
    }
    return rounded;
  }

  Judgement judge_growth(const Event& event) const {
    const Bytes rounded = rounded_at_most(event);
    const Stretch* roomy = nullptr;
    for (const Stretch& stretch : space_.stretches()) {
      if (stretch.piece >= event.request) {
        return grew(kNeedlessGrowth, event, stretch,
                    fmt::format("a freed block of {} bytes", stretch.piece));
      }
      if (stretch.span.size >= rounded) roomy = &stretch;
    }
    if (roomy == nullptr) return std::nullopt;
    const Bytes size = roomy->span.size;
    if (!roomy->rest) {
      return grew(kMissedMerge, event, *roomy,
                  fmt::format("a run of freed neighbours, {} bytes long,", size));
    }
    if (!roomy->merged) {
      return grew(kWrongSplit, event, *roomy,
                  fmt::format("the unused rest of a larger block, at least {} bytes,", size));
    }
    return grew(kNeedlessGrowth, event, *roomy, fmt::format("a free stretch of {} bytes", size));
  }

  Judgement judge_waste(const Event& event) const {
    const Bytes gross = 16 * event.request + 65536;
    for (const Stretch& stretch : space_.stretches()) {
      if (stretch.span.size < gross) continue;
      return grew(kIdleMemory, event, stretch,
                  fmt::format("a free stretch of {} bytes", stretch.span.size));
    }
    return std::nullopt;
  }

  Violation grew(const Rule& rule, const Event& event, const Stretch& stretch,
                 const std::string& what) const {
    return {&rule, fmt::format("the heap grew by {} bytes for a request of {}, although {} lay at "
                               "offset {}",
                               break_growth(event), event.request, what, offset(stretch))};
  }

  /// The chosen block is at least its freed payload, and a rival is at most its gap. The chosen one
  /// must be a single payload, or a missed merge would be taken for a bad fit.
  Judgement judge_fit(const Event& event) const {
    const auto& stretches = space_.stretches();
    const auto chosen = std::ranges::find_if(
        stretches, [&](const Stretch& one) { return one.span.contains(event.result); });
    if (chosen == stretches.end() || chosen->merged) return std::nullopt;
    for (const Stretch& rival : stretches) {
      if (rival.piece < event.request || rival.span.size >= chosen->span.size) continue;
      const Bytes gap = space_.gap_around(rival);
      if (gap >= chosen->span.size) continue;
      return broken(kNotBestFit, {},
                    "a request of {} was cut from a free block of at least {} bytes, at offset "
                    "{}; best fit takes the one of under {}, at offset {}",
                    event.request, chosen->span.size, offset(*chosen), gap + 1, offset(rival));
    }
    return std::nullopt;
  }

  bool best_;
  bool lenient_;
  bool saw_heap_ = false;  ///< In any trace. A heap that is not on the break is never judged.
  FreeSpace space_;
};

}  // namespace

std::unique_ptr<Model> make_stretches_model(const ModelChoice& choice) {
  return std::make_unique<StretchesModel>(choice);
}

}  // namespace heapvet
