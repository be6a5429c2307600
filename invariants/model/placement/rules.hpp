#pragma once

#include "invariants/rule.hpp"

namespace heapvet {

// Safe choices that a specification does not allow. None ends a trace.

inline constexpr RuleKind kPlacementDeviation{RuleGroup::Placement, Severity::Deviation};

inline constexpr Rule kWrongPlacement = kPlacementDeviation.rule(
    "wrong-placement",
    "A request was served from another place than the one that the specification fixes.",
    "The search starts or stops at the wrong block, or breaks a tie the wrong way.\n"
    "A freed or merged block was put in the wrong position of its list.\n"
    "An earlier request was rounded to the wrong size.",
    Trait::FollowsCorruption);

inline constexpr Rule kNotBestFit = kPlacementDeviation.rule(
    "not-best-fit",
    "A request was served from a larger free block although a smaller one was big enough.",
    "The search stops at the first block that fits.\n"
    "The comparison uses > where an exact fit needs >=.\n"
    "The smallest size so far is not updated along with the block.",
    Trait::FollowsCorruption);

inline constexpr Rule kWrongNull = kPlacementDeviation.rule(
    "wrong-null",
    "A request failed that the specification serves, or was served although it must fail.",
    "The test for a fit counts the header twice, or not at all.\n"
    "Size 0, or the largest allowed size, is not treated as specified.\n"
    "A free block was lost from its list, or two free neighbours were not merged.",
    Trait::PassesOverMemory);

inline constexpr Rule kWrongOsCall = kPlacementDeviation.rule(
    "wrong-os-call", "The requests made of the OS differ from those that the specification fixes.",
    "The size asked for leaves out the metadata, or is rounded wrongly.\n"
    "Memory that has become empty is not given back, or is given back with the wrong length.",
    Trait::AboutGrowth);

inline constexpr Rule kNeedlessGrowth = kPlacementDeviation.rule(
    "needless-growth", "The heap grew although a free block was big enough for the request.",
    "The search misses a list, or passes over an exact fit.\n"
    "A freed block, or the rest of a split, never reached a free list.\n"
    "Free neighbours were not merged.",
    Trait::AboutGrowth | Trait::ShowsAsGrowth | Trait::PassesOverMemory);

inline constexpr Rule kMissedMerge = kPlacementDeviation.rule(
    "missed-merge", "A freed block was not merged with a free neighbour that it must merge with.",
    "Only one of the two neighbours is looked at.\n"
    "The neighbour is found from a size that an earlier split or merge left stale.\n"
    "Merging stops after one step.",
    Trait::ShowsAsGrowth);

inline constexpr Rule kWrongSplit = kPlacementDeviation.rule(
    "wrong-split",
    "A free block was cut differently from the specification: at the wrong size, on the wrong "
    "side, or not at all.",
    "The test for a rest that can stand alone is off by one, or leaves out its header.\n"
    "The user gets the wrong end of the block.\n"
    "The request is rounded to the wrong multiple.",
    Trait::ShowsAsGrowth);

inline constexpr Rule kWrongCapacity = kPlacementDeviation.rule(
    "wrong-capacity",
    "Initialisation made another number of bytes available than the specification fixes.",
    "The length is rounded the wrong way, or the least length is not applied.\n"
    "Parameters that must be refused are accepted, or good ones refused.");

}  // namespace heapvet
