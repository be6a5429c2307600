#pragma once

#include <setjmp.h>

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "harness/guard/backtrace.hpp"
#include "harness/guard/meter.hpp"
#include "invariants/rule.hpp"

namespace heapvet {

struct Incident {
  Violation violation;
  Backtrace where{};
};

/// Stands between the Runner and the subject, so that a crash, a hang or an exit ends the call and
/// not the process. There is one, since signal handlers and instrumented code must reach it.
class Guard {
 public:
  /// Runs `call` with a budget of steps. False if it was stopped; `incidents` then says why.
  template <class Function>
  bool run(std::uint64_t steps, const Function& call) {
    ++calls_;
    frame_ = address_of(__builtin_frame_address(0));
    meter.limit = meter.steps + steps;
    if (_setjmp(return_point_) != 0) return false;
    active_ = true;
    try {
      call();
    } catch (...) {
      report_exception();
      leave();
      return false;
    }
    leave();
    return true;
  }

  bool active() const { return active_; }
  std::uint64_t calls() const { return calls_; }

  /// From outside a call: records a violation.
  [[gnu::cold]] void note(const Rule& rule, std::string message, Extent bytes = {}) {
    incidents.push_back({{&rule, std::move(message), bytes}});
  }
  /// From inside a call: records the violation, once a rule, and stops the call if it is fatal.
  /// An empty message is written by the Runner, which knows the blocks' names.
  [[gnu::cold]] void report(const Rule& rule, std::string_view message, Extent bytes = {});
  [[noreturn]] void stop(const Rule& rule, std::string_view message, Extent bytes,
                         const Backtrace& where);
  [[noreturn]] void exit(int status);
  void print(std::string_view text);

  /// The callers of the calling function, as far as the guarded call.
  Backtrace backtrace() const;
  Backtrace backtrace_from(Address pc, Address frame, Address stack) const;

  std::vector<Incident> incidents;
  std::optional<int> exit_status;
  std::string output;  ///< The end of what the subject printed.
  bool output_forbidden = false;

 private:
  void leave() {
    active_ = false;
    meter.limit = Meter::kUnlimited;
  }
  [[gnu::cold]] void report_exception();

  jmp_buf return_point_{};
  Address frame_ = 0;
  volatile bool active_ = false;
  std::uint64_t calls_ = 0;
};

inline Guard guard;

/// Turns fatal signals in a guarded call into findings, and likewise a call that burns this much
/// CPU time outside instrumented code. Not for a libFuzzer target, which wants the crash itself.
void catch_crashes(unsigned stalled_seconds);

}  // namespace heapvet
