#include "invariants/model/moved_blocks_model.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "invariants/broken.hpp"
#include "invariants/contract/rules.hpp"
#include "invariants/model/reuse_model.hpp"

namespace heapvet {

void MovedBlocksModel::reset() {
  left_.clear();
  passed_over_ = growths_ = 0;
}

bool MovedBlocksModel::breaks_pattern(const Event& event) const {
  const bool resizes = event.kind == Event::Kind::Resize;
  if ((!resizes && event.kind != Event::Kind::Allocate) || event.alignment != 0) return true;
  if ((resizes ? event.old_payload.size : event.request) != left_[0].size) return true;
  const auto gives_back = [](const OsCall& call) {
    return call.bytes < 0 || call.kind == OsCall::Kind::Unmap ||
           call.kind == OsCall::Kind::GiveBack;
  };
  const auto is_reused = [&](Extent old) {
    return event.result != 0 && old.meets({event.result, event.request});
  };
  return std::ranges::any_of(event.os_calls, gives_back) || std::ranges::any_of(left_, is_reused) ||
         left_.size() > 2 * ReuseModel::kRounds;
}

Judgement MovedBlocksModel::judge(const Event& event) {
  if (!left_.empty() && breaks_pattern(event)) {
    reset();
    return std::nullopt;
  }
  growths_ += left_.empty() || event.os_calls.empty() ? 0 : 1;
  if (event.kind == Event::Kind::Resize) {
    const Extent old = event.old_payload;
    if (event.result != 0 && old.size != 0 && !old.meets({event.result, event.request})) {
      left_.push_back(old);
    }
    return std::nullopt;
  }
  if (left_.empty()) return std::nullopt;
  const std::uint64_t rounds = std::min<std::uint64_t>(++passed_over_, left_.size());
  const bool long_enough =
      rounds >= ReuseModel::kRounds || rounds * event.request >= Bytes{ReuseModel::kGrownBytes};
  const bool runs_out =
      event.result == 0 && event.os_calls.empty() && rounds >= ReuseModel::kGrowths;
  if (!runs_out && !(long_enough && growths_ >= ReuseModel::kGrowths)) return std::nullopt;
  return broken(contract::kNoReuse, {},
                "realloc moved {} blocks of {} bytes, and no later request of that "
                "size was given the place of any: they are never freed",
                left_.size(), event.request);
}

}  // namespace heapvet
