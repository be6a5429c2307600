#pragma once

#include "invariants/rule.hpp"

namespace heapvet {

inline constexpr RuleKind kCostDeviation{RuleGroup::Cost, Severity::Deviation};

inline constexpr Rule kLinearFree = kCostDeviation.rule(
    "linear-free",
    "The lab asks for a free that takes constant time, but its steps grow in proportion to the "
    "number of blocks.",
    "Neighbours are found by searching a list, not through boundary tags.\n"
    "A block is unlinked by searching for its predecessor.\n"
    "The free list is kept in address order.\n"
    "A heap checker is still called on every call.");

inline constexpr Rule kLinearMalloc = kCostDeviation.rule(
    "linear-malloc",
    "The lab asks for an allocation that takes constant time, but its steps grow in proportion to "
    "the number of blocks.",
    "Full pages or blocks in use stay on the list that is searched.\n"
    "A new page or block is added at the tail of a list that has no tail pointer.\n"
    "A heap checker is still called on every call.");

inline constexpr Rule kTooSlow = kCostDeviation.rule(
    "too-slow",
    "Timed beside the lab's reference allocator, it is slower than the lab file allows. This is "
    "the only rule that reads a clock, and it applies only where a lab file sets max_slowdown.",
    "A search visits every block.\n"
    "Memory is asked of the OS, or returned to it, on most calls.");

}  // namespace heapvet
