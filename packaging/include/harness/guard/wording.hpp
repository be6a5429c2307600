#pragma once

// The path of this header in release 1.0, and the form that its function had.
#include "harness/guard/guard.hpp"
#include "harness/run/wording.hpp"

namespace heapvet {

inline std::string word_incident(const Violation& violation, std::string_view call,
                                 const LiveSet& live, const SimulatedOs& os, const Trace& names) {
  return word_incident(violation, call, live, os, names, guard.exit_status.value_or(0));
}

}  // namespace heapvet
