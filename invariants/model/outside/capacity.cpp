#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "invariants/broken.hpp"
#include "invariants/contract/rules.hpp"
#include "invariants/model/outside/free_space.hpp"
#include "invariants/model/outside/models.hpp"
#include "invariants/model/outside/rules.hpp"
#include "invariants/model/placement/rules.hpp"

namespace heapvet {
namespace {

/// Judges each NULL from a fixed arena, and whether release gives the arena back.
///
/// Salami, single-list and buddy allocators share an interface, and the first two lose capacity by
/// design. So the model infers the kind from where blocks are placed, and holds the subject only to
/// what it has shown itself able to do.
class CapacityModel final : public Model {
 public:
  void reset() override {
    space_.clear();
    state_ = {};
  }

  Judgement judge(const Event& event) override {
    switch (event.kind) {
      case Event::Kind::Init:
        reset();
        state_.setup = event.setup;
        note_grants(event);
        return std::nullopt;
      case Event::Kind::Release:
        return judge_release(event);
      case Event::Kind::Allocate:
        if (state_.released) return std::nullopt;
        if (event.result != 0) return judge_served(event);
        // How much room an alignment needs is the allocator's business.
        return event.alignment == 0 ? judge_null(event.request) : std::nullopt;
      case Event::Kind::Resize:
        if (event.result == 0 && event.request != 0) return std::nullopt;
        note_free(event.old_payload);
        return event.result == 0 ? std::nullopt : judge_served(event);
      case Event::Kind::Free:
        note_free(event.old_payload);
        return std::nullopt;
      default:
        return std::nullopt;
    }
  }

  std::vector<const Rule*> rules() const override {
    return {&kLostCapacity, &kEarlyMilestone, &kWrongNull, &kArenaKept, &contract::kForeignMemory};
  }

 private:
  struct State {
    Setup setup;
    Extent arena;  ///< The largest grant.
    Extent cut;    ///< From the lowest payload to the highest, while `fresh`.
    Bytes largest_served = 0;
    Bytes spent = 0;          ///< The most that all requests so far can have used up.
    bool fresh = true;        ///< Its free space is in one piece, whatever its kind.
    bool whole = false;       ///< The one live block is all of the arena.
    bool reuses = false;      ///< It is no salami.
    bool must_merge = false;  ///< It is no single list either.
    bool released = false;
  };

  /// More than a header and rounding to basic blocks can add to a request.
  Bytes slack() const { return 2 * state_.setup.basic_block + 128; }
  Bytes footprint(Bytes request) const { return 4 * (request + slack()); }

  void note_grants(const Event& event) {
    for (const OsCall& call : event.os_calls) {
      if (call.kind == OsCall::Kind::GiveBack || call.kind == OsCall::Kind::Unmap) continue;
      const Extent grant = {call.address, static_cast<Bytes>(call.bytes)};
      if (call.address != 0 && call.bytes > 0 && grant.size > state_.arena.size) {
        state_.arena = grant;
      }
    }
  }

  Judgement judge_served(const Event& event) {
    const Extent payload = {event.result, event.request};
    if (Judgement forwarded = judge_source(event)) return forwarded;
    for (const Stretch& stretch : space_.stretches()) {
      if (stretch.piece > 0 && !stretch.merged && stretch.span.contains(payload.start) &&
          payload.start != event.old_payload.start) {
        state_.reuses = true;
      }
    }
    state_.fresh &= event.alignment == 0 && event.kind == Event::Kind::Allocate;
    if (state_.fresh) note_cut(payload);
    state_.whole = state_.fresh && payload.size + slack() >= state_.arena.size;
    state_.largest_served = std::max(state_.largest_served, payload.size);
    state_.spent += footprint(payload.size + event.alignment);
    space_.take(payload);
    return std::nullopt;
  }

  /// An arena may be taken late, at the first request; a block for each request may not.
  Judgement judge_source(const Event& event) {
    for (const OsCall& call : event.os_calls) {
      const Extent grant = {call.address, static_cast<Bytes>(call.bytes)};
      if (call.kind != OsCall::Kind::Borrow || !grant.contains(event.result)) continue;
      if (state_.spent == 0 && grant.size >= state_.setup.length / 4) {
        state_.arena = grant;
        continue;
      }
      return broken(contract::kForeignMemory, {},
                    "the {} bytes come straight from libc's allocator, not from "
                    "the arena",
                    event.request);
    }
    return std::nullopt;
  }

  /// Cutting to measure puts each block beside the last. Only buddies leave a hole.
  void note_cut(Extent payload) {
    Extent& cut = state_.cut;
    if (cut.start == 0) cut = payload;
    if (payload.start > cut.end() + slack() || payload.end() + slack() < cut.start) {
      state_.must_merge = true;
    }
    const Address start = std::min(cut.start, payload.start);
    cut = {start, std::max(cut.end(), payload.end()) - start};
  }

  void note_free(Extent payload) {
    if (payload.start == 0) return;
    space_.give_back(payload);
    state_.fresh = state_.whole && space_.live_count() == 0;
    state_.cut = {};
  }

  Judgement judge_null(Bytes request) const {
    if (request == 0 || request > std::max(state_.setup.length, state_.largest_served))
      return std::nullopt;
    if (space_.live_count() == 0 && request <= state_.largest_served) {
      return broken(state_.must_merge ? kLostCapacity : kEarlyMilestone, {},
                    "with every block freed, a request of {} bytes fails, although one of {} "
                    "was served before",
                    request, state_.largest_served);
    }
    // A pool serves nothing beyond its basic block, and that has a header in it.
    const Bytes block = state_.setup.basic_block;
    const bool in_range =
        request <= block / 4 || request <= state_.largest_served || state_.largest_served > block;
    if (in_range && state_.spent + footprint(request) <= state_.setup.length / 2) {
      return broken(kWrongNull, {},
                    "a request of {} bytes fails, although most of the arena's {} "
                    "have never been used",
                    request, state_.setup.length);
    }
    if (!state_.reuses && !state_.must_merge) return std::nullopt;
    for (const Stretch& stretch : space_.stretches()) {
      if (stretch.piece < request) continue;
      return broken(kWrongNull, {},
                    "a request of {} bytes fails, although a freed block of {} lies "
                    "unused",
                    request, stretch.piece);
    }
    return std::nullopt;
  }

  Judgement judge_release(const Event& event) {
    const bool again = std::exchange(state_.released, true);
    const Extent arena = state_.arena;
    const bool returned = std::ranges::any_of(
        event.os_calls, [&](const OsCall& call) { return arena.contains(call.address); });
    if (again || returned || arena.size < state_.setup.length / 4) return std::nullopt;
    return broken(kArenaKept, {}, "the arena's {} bytes are still held after release", arena.size);
  }

  FreeSpace space_;
  State state_;
};

}  // namespace

std::unique_ptr<Model> make_capacity_model(const ModelChoice& /*choice*/) {
  return std::make_unique<CapacityModel>();
}

}  // namespace heapvet
