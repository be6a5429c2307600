#pragma once

#include "harness/program/live_set.hpp"

namespace heapvet {

/// The sentence for a violation that stopped or disturbed `call` ("free", "init"), where all that
/// was known at the time is the rule and the bytes.
std::string word_incident(const Violation& violation, std::string_view call, const LiveSet& live,
                          const SimulatedOs& os, const Trace& names, int exit_status);

/// A write just past a payload is the allocator's right. If it hits slack that the allocator has
/// promised to the program, the promise is what is wrong, and the violation is changed to say so.
void blame_wrong_usable_size(Violation& violation, std::string_view call, const LiveSet& live,
                             const Trace& names);

}  // namespace heapvet
