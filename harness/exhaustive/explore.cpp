#include "harness/exhaustive/explore.hpp"

#include <unordered_set>
#include <utility>

#include "harness/exhaustive/state.hpp"

namespace heapvet {
namespace {

/// A level is not begun with more memory than this already spent on states.
constexpr std::size_t kMostStateBytes = std::size_t{160} << 20U;

/// A root lasts until its block is freed, since a rooted block is not resized.
bool is_rooted(const std::vector<Call>& calls, BlockId block) {
  return std::find(calls.begin(), calls.end(), Call{.op = Op::Root, .block = block}) != calls.end();
}

/// Bounded model checking by breadth-first search over states of the heap.
///
/// A subject cannot be copied, so a state is kept as the calls that reach it, and is played again
/// from the start for each next call. Two sequences that give the same view, live blocks and OS
/// requests count as one state. The number of states still grows exponentially with the depth.
class Explorer {
 public:
  Explorer(Runner& runner, const Bounds& bounds, Merging merging)
      : runner_(runner), bounds_(bounds), merging_(merging) {
    const auto note_os_calls = [this](const Event& event) {
      for (const OsCall& call : event.os_calls) {
        if (call.address != 0) granted_.push_back(call);
      }
    };
    outer_observer_ = std::exchange(runner_.observer, note_os_calls);
  }
  Explorer(const Explorer&) = delete;
  Explorer& operator=(const Explorer&) = delete;
  ~Explorer() { runner_.observer = std::move(outer_observer_); }

  Exploration run() {
    if (!visit(bounds_.opening, bounds_.depth > 0)) return result_;
    while (result_.depth < bounds_.depth && state_bytes_ <= kMostStateBytes) {
      const bool go_on = result_.depth + 1 < bounds_.depth;
      for (Node& node : std::exchange(next_level_, {})) {
        for (const Call& call : calls_after(node)) {
          node.calls.push_back(call);
          if (!visit(node.calls, go_on)) return result_;
          node.calls.pop_back();
        }
      }
      ++result_.depth;
    }
    return result_;
  }

 private:
  /// A state to go on from, as the calls that reach it and the blocks then live.
  struct Node {
    std::vector<Call> calls;
    std::vector<BlockId> live;
  };

  std::vector<Call> calls_after(const Node& node) const {
    const Specification& specification = runner_.specification();
    const auto fresh = static_cast<BlockId>(node.calls.size());
    const bool collects = bounds_.more_operations && specification.offers(Op::Collect);
    std::vector<Call> calls;
    calls.reserve(bounds_.sizes.size() + node.live.size());
    for (const Bytes size : bounds_.sizes) {
      calls.push_back({.op = Op::Malloc, .block = fresh, .size = size});
    }
    for (const BlockId block : node.live) {
      calls.push_back({.op = Op::Free, .block = block});
      if (!bounds_.more_operations || is_rooted(node.calls, block)) continue;
      if (collects) calls.push_back({.op = Op::Root, .block = block});
      if (!specification.offers(Op::Realloc)) continue;
      for (const Bytes size : bounds_.sizes) {
        calls.push_back({.op = Op::Realloc, .block = block, .other = block, .size = size});
      }
    }
    if (collects) calls.push_back({.op = Op::Collect});
    return calls;
  }

  /// False if the calls have a finding.
  bool visit(const std::vector<Call>& calls, bool go_on) {
    granted_.clear();
    runner_.begin();
    const bool whole =
        std::ranges::all_of(calls, [&](const Call& call) { return runner_.step(call); });
    ++result_.traces;
    result_.calls += calls.size();

    const std::vector<LiveBlock> live = runner_.live_blocks();
    const bool fresh = whole && is_new_state(calls, live);
    if (!runner_.finish().empty()) {
      result_.failing = tidy(Trace{calls, {}});
      return false;
    }
    result_.states += fresh ? 1 : 0;
    if (go_on && whole && (fresh || merging_ == Merging::None)) {
      Node& node = next_level_.emplace_back(Node{calls, {}});
      for (const LiveBlock& block : live) node.live.push_back(block.name);
      state_bytes_ += calls.size() * sizeof(Call);
    }
    return true;
  }

  bool is_new_state(const std::vector<Call>& calls, const std::vector<LiveBlock>& live) {
    if (runner_.view() == nullptr) return true;
    state_.clear();
    state_.write(*runner_.view());
    reference_.clear();
    runner_.reference_view(reference_);
    state_.write(reference_);
    state_.write(live.size());
    for (const LiveBlock& block : live) {
      state_.write_address(block.payload.start);
      state_.write(is_rooted(calls, block.name) ? 1 : 0);
      state_.write(block.payload.size);
    }
    // What the OS has granted so far decides its next address, and when it starts to refuse.
    for (const OsCall& call : granted_) {
      state_.write(static_cast<unsigned>(call.kind));
      state_.write(static_cast<std::uint64_t>(call.bytes));
    }
    if (!seen_.insert(state_.text()).second) return false;
    state_bytes_ += state_.text().size();
    return true;
  }

  Runner& runner_;
  const Bounds& bounds_;
  Merging merging_;
  std::function<void(const Event&)> outer_observer_;

  std::vector<OsCall> granted_;
  HeapView reference_;
  StateWriter state_;
  std::unordered_set<std::string> seen_;
  std::size_t state_bytes_ = 0;
  std::vector<Node> next_level_;
  Exploration result_;
};

}  // namespace

Exploration explore(Runner& runner, const Bounds& bounds, Merging merging) {
  return Explorer(runner, bounds, merging).run();
}

}  // namespace heapvet
