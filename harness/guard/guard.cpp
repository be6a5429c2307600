#include "harness/guard/guard.hpp"

#include <fmt/core.h>

#include <exception>

#include "invariants/contract/rules.hpp"

namespace heapvet {

Guard::Guard() : Guard(default_run.meter) {}

void Guard::switch_to(CallState* next) {
  HEAPVET_ASSERT(next == nullptr || next->guard_ != nullptr);
  if (CallState* const last = running_) {
    Meter& clock = last->guard_->meter();
    last->steps_left_ = std::exchange(clock.limit, Meter::kUnlimited) - clock.steps;
    last->path_ = clock.path;
    last->in_call_ = clock.in_call;
  }
  if (next != nullptr) {
    Meter& clock = next->guard_->meter();
    clock.limit = clock.steps + next->steps_left_;
    clock.path = next->path_;
    clock.in_call = next->in_call_;
  }
  running_ = next;
}

void Guard::append(std::vector<Incident>& more) {
  std::ranges::move(more, std::back_inserter(incidents));
}

void Guard::note(const Rule& rule, std::string message, Extent bytes) {
  open_incidents().push_back({{&rule, std::move(message), bytes}});
}

void Guard::report(const Rule& rule, std::string_view message, Extent bytes) {
  if (rule.fatal && &rule != tolerated) stop(rule, message, bytes, backtrace());
  const auto same_rule = [&](const Incident& incident) { return incident.violation.rule == &rule; };
  if (std::ranges::none_of(open_incidents(), same_rule)) {
    open_incidents().push_back({{&rule, std::string(message), bytes}, backtrace(), rule.fatal});
  }
}

void Guard::stop(const Rule& rule, std::string_view message, Extent bytes, const Backtrace& where) {
  CallState* const state = running_;
  if (state == nullptr) std::abort();  // There is nowhere to jump back to.
  // First leave the call, so that a crash in the next line is not taken for the subject's.
  leave(*state);
  state->incidents_.push_back({{&rule, std::string(message), bytes}, where});
  _longjmp(state->return_point_, 1);
}

void Guard::exit(int status) {
  (active() ? current() : this)->exit_status = status;
  stop(contract::kExit, "", {}, backtrace());
}

void Guard::print(std::string_view text) {
  constexpr std::size_t kKept = 2048;
  Guard& owner = active() ? *current() : *this;
  owner.meter_->spend(kStepsPerOsCall + text.size());
  owner.output += text.substr(text.size() - std::min(text.size(), kKept));
  if (owner.output.size() > 2 * kKept) owner.output.erase(0, owner.output.size() - kKept);
  if (owner.output_forbidden && active() && !text.empty()) report(contract::kForbiddenOutput, "");
}

Backtrace Guard::backtrace() const {
  const Address frame = address_of(__builtin_frame_address(0));
  return backtrace_from(0, frame, frame);
}

Backtrace Guard::backtrace_from(Address pc, Address frame, Address stack) const {
  return walk_frames(pc, frame, stack, active() ? running_->frame_ : 0);
}

void Guard::report_exception() {
  std::string message = "the allocator threw an exception";
  try {
    throw;
  } catch (const std::exception& error) {
    message += fmt::format(": {:.200}", error.what());
  } catch (...) {
    message += " that is no std::exception";
  }
  note(contract::kCrash, message);
  leave(*running_);
}

}  // namespace heapvet
