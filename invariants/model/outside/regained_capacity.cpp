#include <set>

#include "invariants/broken.hpp"
#include "invariants/model/outside/models.hpp"
#include "invariants/model/outside/rules.hpp"

namespace heapvet {
namespace {

/// Judges one thing of an arena whose design is unknown: once every block is freed, it serves what
/// it served before.
///
/// A pool or a bump allocator need not. So this counts only after the allocator has shown that it
/// merges, by serving a payload across the start of an earlier one.
class RegainedCapacityModel final : public Model {
 public:
  void reset() override { state_ = {}; }

  Judgement judge(const Event& event) override {
    using Kind = Event::Kind;
    if (event.kind == Kind::Init || event.kind == Kind::Release) reset();
    const bool resized = event.kind == Kind::Resize && event.result != 0;
    if (event.kind == Kind::Free || resized) state_.live.erase(event.old_payload.start);
    if (event.kind != Kind::Allocate && !resized) return std::nullopt;
    if (event.result != 0) state_.live.insert(event.result);
    if (resized || event.alignment != 0 || event.request == 0) return std::nullopt;
    if (event.result != 0) note_served({event.result, event.request});
    if (event.result != 0 || !state_.live.empty() || !state_.merges ||
        event.request > state_.largest)
      return std::nullopt;
    return broken(
        kLostCapacity, {},
        "with every block freed, a request of {} bytes fails, although one of {} was served before",
        event.request, state_.largest);
  }

  std::vector<const Rule*> rules() const override {
    return ever_merged_ ? std::vector{&kLostCapacity} : std::vector<const Rule*>{};
  }

 private:
  struct State {
    std::set<Address> live;
    std::set<Address> starts;  ///< Of every payload so far.
    Bytes largest = 0;
    bool merges = false;
  };

  void note_served(Extent payload) {
    state_.largest = std::max(state_.largest, payload.size);
    if (state_.merges) return;
    const auto next = state_.starts.upper_bound(payload.start);
    state_.merges = next != state_.starts.end() && payload.contains(*next);
    ever_merged_ |= state_.merges;
    state_.starts.insert(payload.start);
  }

  State state_;
  bool ever_merged_ = false;
};

}  // namespace

std::unique_ptr<Model> make_regained_capacity_model(const ModelChoice& /*choice*/) {
  return std::make_unique<RegainedCapacityModel>();
}

}  // namespace heapvet
