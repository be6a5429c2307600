#pragma once

#include <setjmp.h>

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "harness/guard/backtrace.hpp"
#include "harness/guard/work.hpp"
#include "invariants/assert.hpp"
#include "invariants/rule.hpp"

namespace heapvet {

class Guard;

/// A violation that has not yet been given a severity or a place in the trace.
struct Incident {
  Violation violation;
  Backtrace where{};
  bool isolated = false;  ///< The trace goes on, although the rule is fatal.
};

/// How one guarded call went.
struct CallOutcome {
  bool returned = false;  ///< If not, the last incident says what stopped it.
  std::vector<Incident> incidents;
};

/// What belongs to one call in flight. Whatever makes calls one after another, such as a simulated
/// thread, keeps one of these. Keep it off the stack, where the subject could overflow into it.
class CallState {
  friend class Guard;

  Guard* guard_ = nullptr;      ///< Null between calls.
  CallState* outer_ = nullptr;  ///< The call that was running when this one began.
  jmp_buf return_point_{};
  Address frame_ = 0;  ///< Backtraces end here.
  std::vector<Incident> incidents_;

  // The Meter's registers, while another call is running.
  std::uint64_t steps_left_ = 0;
  std::uint64_t path_ = 0;
  bool in_call_ = false;
};

/// Stands between the Runner and the subject, so that a crash, a hang or an exit ends the call and
/// not the process.
///
/// `call` sets a return point and runs the subject's code. Whatever notices a violation inside it
/// (a signal handler, an instrumentation callback, a stand-in for libc) calls `report`. For a fatal
/// rule that jumps back to the return point. No destructor runs on the way, and the subject is left
/// as it was, so the trace must end there.
///
/// Such code has no context of its own. So there is one pointer in the process, to the running
/// call, and `report`, `stop`, `exit` and `print` act on that call whichever Guard they are asked
/// through. Several calls may be in flight, but only one runs at a time, and all on one OS thread.
class Guard {
 public:
  Guard();  ///< With the default run's Meter.
  explicit Guard(Meter& clock) : meter_(&clock) {}

  /// Runs `function` with a budget of steps, and returns what went wrong in it.
  template <class Function>
  CallOutcome call(CallState& state, std::uint64_t steps, const Function& function) {
    HEAPVET_ASSERT(state.guard_ == nullptr);
    state.frame_ = address_of(__builtin_frame_address(0));
    if (_setjmp(state.return_point_) != 0) return finish(state, false);
    start(state, steps);
    try {
      function();
    } catch (...) {
      report_exception();
      return finish(state, false);
    }
    leave(state);
    return finish(state, true);
  }

  /// Adds the call's incidents to `incidents`, and says whether it returned.
  bool keep(CallOutcome&& outcome) {
    if (!outcome.incidents.empty()) append(outcome.incidents);
    return outcome.returned;
  }
  /// `call` and `keep` in one, for a caller that has no CallState.
  template <class Function>
  bool run(std::uint64_t steps, const Function& function) {
    return keep(call(own_call_, steps, function));
  }

  /// Suspends the running call, if any, and makes `next` the running one, if it is not null. A call
  /// keeps the steps that it had left. Switching stacks is the caller's business.
  [[gnu::noinline]] static void switch_to(CallState* next);
  /// For signal handlers: the Guard of the running call, or null.
  static Guard* current() { return running_ != nullptr ? running_->guard_ : nullptr; }

  bool active() const { return running_ != nullptr; }
  std::uint64_t calls() const { return calls_; }
  Meter& meter() const { return *meter_; }

  /// Records a violation, and never stops a call.
  [[gnu::cold]] void note(const Rule& rule, std::string message, Extent bytes = {});
  /// From inside a call: records the violation, once per rule, and stops the call if it is fatal.
  /// An empty message is written by the Runner, which knows the blocks' names.
  [[gnu::cold]] void report(const Rule& rule, std::string_view message, Extent bytes = {});
  [[noreturn]] void stop(const Rule& rule, std::string_view message, Extent bytes,
                         const Backtrace& where);
  [[noreturn]] void exit(int status);
  void print(std::string_view text);

  /// The callers of the calling function, as far as the guarded call.
  Backtrace backtrace() const;
  Backtrace backtrace_from(Address pc, Address frame, Address stack) const;

  /// Those of finished calls and of the judges, until the Runner turns them into findings.
  std::vector<Incident> incidents;
  std::optional<int> exit_status;
  std::string output;  ///< The end of what the subject printed.
  bool output_forbidden = false;
  const Rule* tolerated = nullptr;  ///< A fatal rule for which `report` does not stop the call.

 private:
  // These two run for every call, so they switch only if another call is in flight.
  void start(CallState& state, std::uint64_t steps) {
    ++calls_;
    state.guard_ = this;
    state.outer_ = running_;
    if (state.outer_ != nullptr) switch_to(nullptr);
    meter_->limit = meter_->steps + steps;
    meter_->path = 0;
    running_ = &state;
  }
  static void leave(const CallState& state) {
    running_ = nullptr;
    state.guard_->meter_->limit = Meter::kUnlimited;
    if (state.outer_ != nullptr) switch_to(state.outer_);
  }
  static CallOutcome finish(CallState& state, bool returned) {
    state.guard_ = nullptr;
    return {returned, std::move(state.incidents_)};
  }
  std::vector<Incident>& open_incidents() { return active() ? running_->incidents_ : incidents; }
  [[gnu::cold, gnu::noinline]] void append(std::vector<Incident>& more);
  [[gnu::cold]] void report_exception();

  static inline CallState* volatile running_ = nullptr;
  Meter* meter_;
  CallState own_call_;
  std::uint64_t calls_ = 0;
};

/// The owner of a run's state. The SimulatedOs is given one, and its Runner uses the same. Runs
/// with a RunState each share no clock, timeout, output or incidents.
struct RunState {
  RunState() = default;
  RunState(const RunState&) = delete;
  RunState& operator=(const RunState&) = delete;

  Meter meter;
  Guard guard{meter};
};

/// The state of every run that is given no other. Its address is a constant, so instrumentation
/// callbacks reach `meter` without following a pointer.
inline RunState default_run;
inline constexpr Meter& meter = default_run.meter;
inline constexpr Guard& guard = default_run.guard;

/// Turns fatal signals in a guarded call into findings, and likewise a call that burns this much
/// CPU time outside instrumented code. Not for a libFuzzer target, which wants the crash itself.
void catch_crashes(unsigned stalled_seconds);

}  // namespace heapvet
