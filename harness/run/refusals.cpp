#include "harness/run/refusals.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace heapvet {
namespace {

/// No process has this much address space in one piece.
constexpr std::int64_t kBeyondAnyOs =
    sizeof(void*) == 8 ? std::int64_t{1} << 46U : std::int64_t{3} << 30U;
constexpr std::size_t kEndlessRequests = 256;

}  // namespace

void Refusals::reset() {
  any_ = heap_is_global_ = false;
  usual_arena_ = 0;
}

void Refusals::follow(const Event& event) {
  absurd_request_ = 0;
  for (const OsCall& call : os_.calls()) {
    if (call.address != 0) continue;
    if (is_absurd(call, event)) {
      absurd_request_ = call.bytes;
    } else {
      any_ = true;
    }
  }
  if (event.kind == Event::Kind::Init) {
    const std::vector<Setup>& setups = specification_.setups;
    usual_arena_ = !setups.empty() && event.setup.length == setups[0].length ? setups[0].length : 0;
    largest_served_ = served_ = 0;
  } else if (event.result != 0) {
    heap_is_global_ |= os_.statics().window().contains(event.result);
    largest_served_ = std::max(largest_served_, event.request);
    last_served_ = event.request;
    ++served_;
  }
}

Bytes Refusals::held_before_call() const {
  Bytes held = os_.held();
  for (const OsCall& call : os_.calls()) {
    if (call.kind != OsCall::Kind::MoveBreak || call.address == 0 || call.bytes < 0) continue;
    held -= std::min(held, static_cast<Bytes>(call.bytes));
  }
  return held;
}

// Our own budget says nothing about what is too much to ask: reserving a terabyte is sound.
bool Refusals::is_absurd(const OsCall& call, const Event& event) const {
  if (os_.failed_on_demand() || event.request > specification_.largest_request) return false;
  if (call.bytes < 0) return true;  // It would lower the break below its start.
  // Linux lets an init take far more than it needs, as long as that is not far beyond its memory.
  constexpr Bytes kBeyondUsualMemory = Bytes{32} << 30U;
  const Bytes arena = event.setup.length;
  if (arena != 0)
    return call.bytes >= kBeyondAnyOs ||
           static_cast<Bytes>(call.bytes) > std::max(kBeyondUsualMemory, 2 * arena);
  if (call.bytes >= kBeyondAnyOs) return true;
  // A course's cap is a fact, though.
  const Bytes cap = specification_.os.budget;
  return specification_.os.dirty_break && event.request != 0 && event.result == 0 &&
         event.request < cap / 64 && held_before_call() < cap / 8;
}

bool Refusals::let_down(const Event& event) const {
  const auto reasonable = [&](const OsCall& call) {
    return call.address == 0 && !is_absurd(call, event);
  };
  if (std::ranges::none_of(os_.calls(), reasonable)) return false;
  const bool endless = os_.calls().size() > kEndlessRequests && event.request < os_.held() / 16;
  return os_.failed_on_demand() || !endless;
}

// Even an arena of equal slots, or of a large page a class, serves a first small request, and a
// second of the size that it has just served.
bool Refusals::arena_is_nearly_empty(Bytes request) const {
  constexpr std::uint64_t kFewBlocks = 4;
  const bool modest = served_ == 0 ? request <= sizeof(void*) : request == last_served_;
  return modest && served_ < kFewBlocks && std::max(largest_served_, request) <= usual_arena_ / 64;
}

std::optional<std::string> Refusals::objection_to_null(Bytes request) const {
  if (absurd_request_ != 0) return fmt::format("after asking the OS for {} bytes", absurd_request_);
  if (any_ || heap_is_global_) return std::nullopt;
  if (!specification_.fixed_arena) return "though the OS had refused it nothing";
  // A model, where there is one, knows better.
  if (specification_.has_model_of_nulls() || !arena_is_nearly_empty(request)) return std::nullopt;
  return fmt::format("though nearly all of the arena's {} bytes are unused", usual_arena_);
}

}  // namespace heapvet
