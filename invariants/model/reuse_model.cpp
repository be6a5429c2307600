#include "invariants/model/reuse_model.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "invariants/broken.hpp"
#include "invariants/contract/rules.hpp"

namespace heapvet {

std::vector<const Rule*> ReuseModel::rules() const { return {&contract::kNoReuse}; }

void ReuseModel::count_growth(const Event& event) {
  for (const OsCall& call : event.os_calls) {
    if (call.address == 0) continue;
    const bool returns = call.kind == OsCall::Kind::Unmap || call.kind == OsCall::Kind::GiveBack;
    cycle_.grown += returns ? -call.bytes : call.bytes;
  }
  if (cycle_.grown > cycle_.peak) {
    cycle_.peak = cycle_.grown;
    ++cycle_.growths;
  }
}

// A round that gave back all that it took is no growth, even if it took more than the one before.
void ReuseModel::end_round() {
  if (cycle_.grown <= cycle_.grown_at_last_free) {
    cycle_.growths = cycle_.growths_at_last_free;
    cycle_.peak = cycle_.grown_at_last_free;
  }
  cycle_.grown_at_last_free = std::max(cycle_.grown, cycle_.grown_at_last_free);
  cycle_.growths_at_last_free = cycle_.growths;
  cycle_.held = 0;
  ++cycle_.rounds;
}

Judgement ReuseModel::judge(const Event& event) {
  const bool frees = event.kind == Event::Kind::Free ||
                     (event.kind == Event::Kind::Resize && event.request == 0 && event.result == 0);
  if (frees && cycle_.held != 0 && event.old_payload.start == cycle_.held) {
    count_growth(event);
    end_round();
    return std::nullopt;
  }
  const bool allocates = event.kind == Event::Kind::Allocate && event.request != 0;
  if (!allocates) {
    cycle_.request = cycle_.held = 0;
    return std::nullopt;
  }
  if (cycle_.held != 0 || event.request != cycle_.request) cycle_ = {};
  cycle_.request = event.request;
  cycle_.held = event.result;
  count_growth(event);

  const bool runs_out = event.result == 0 && cycle_.rounds >= kGrowths &&
                        (event.os_calls.empty() || cycle_.grown >= kGrownBytes);
  if (runs_out) {
    return broken(contract::kNoReuse, {},
                  "after one block of {} bytes was allocated and freed {} times, "
                  "there is no room for it",
                  event.request, cycle_.rounds);
  }
  if (cycle_.growths >= kGrowths && (cycle_.rounds >= kRounds || cycle_.grown >= kGrownBytes)) {
    return broken(contract::kNoReuse, {},
                  "allocating and freeing one block of {} bytes {} times grew the "
                  "heap {} times, by {} bytes in all",
                  event.request, cycle_.rounds, cycle_.growths, cycle_.grown);
  }
  if (event.result == 0) cycle_ = {};
  return std::nullopt;
}

}  // namespace heapvet
