#pragma once

// Does a violation count? Everything that a trace has done bears on that through one value, its
// excuse: the latest edge case in it that the lab does not demand. Both functions are pure.

#include "harness/subject/triggers.hpp"

namespace heapvet {

/// What was unusual about one call.
struct Circumstances {
  std::optional<Trigger> trigger;  ///< The edge case that the call itself is.
  bool os_refused = false;         ///< The OS refused it a request that was reasonable to make.
  bool refusal_injected = false;   ///< `fail-os` caused a refusal, rather than the OS's budget.
  bool huge_request = false;       ///< The program asked for more than `largest_request`.
};

/// The trace's excuse after a call, given the one before it.
inline std::optional<Trigger> excuse_after(std::optional<Trigger> excuse, const Stances& stances,
                                           const Circumstances& call) {
  if (call.trigger && stances[*call.trigger] == Stance::Optional) excuse = call.trigger;
  if (!call.os_refused || stances[Trigger::OsRefusal] == Stance::Required) return excuse;
  // If the request itself is huge, the OS is bound to refuse it. Keep `huge-size` as the excuse, so
  // that the finding is not filed under `os-refusal`.
  const bool bound_to_fail = call.huge_request && excuse && !call.refusal_injected;
  return bound_to_fail ? excuse : Trigger::OsRefusal;
}

/// The severity of a finding whose rule has the `stated` one in its lab.
constexpr Severity severity_given(std::optional<Trigger> excuse, Severity stated) {
  return excuse && stated != Severity::Off ? Severity::Warning : stated;
}

}  // namespace heapvet
