#pragma once

#include "invariants/model/placement/rules.hpp"

namespace heapvet {

// What shows from outside, beside the placement rules that the references share.

inline constexpr RuleKind kPlacementWarning{RuleGroup::Placement, Severity::Warning};

inline constexpr Rule kLostCapacity = kPlacementDeviation.rule(
    "lost-capacity", "With every block freed, the arena refuses a request that it served before.",
    "Buddies are merged on the wrong side, or merging stops after one step.\n"
    "A buddy's address is computed from the pointer, not from its offset in the arena.\n"
    "Taking one block off a list drops the blocks behind it.",
    Trait::PassesOverMemory);

inline constexpr Rule kEarlyMilestone = kPlacementWarning.rule(
    "early-milestone",
    "Capacity is lost in an allocator that showed no sign of being a buddy system. That is right "
    "for the salami and single-list milestones, and wrong for any later one.",
    "Free does nothing yet.\n"
    "Free blocks are not merged yet.");

inline constexpr Rule kArenaKept = kPlacementWarning.rule(
    "arena-kept", "Releasing the allocator did not give its arena back.",
    "The destructor or the release function does not free what initialisation took.");

inline constexpr Rule kIdleMemory = kPlacementWarning.rule(
    "idle-memory",
    "The heap grew although a stretch many times the request was wholly free. The lab allows it, "
    "but it costs utilisation.",
    "Free neighbours are not merged, or large blocks are not split.\n"
    "The search looks in one size class only.\n"
    "A free block was lost from its list.");

inline constexpr Rule kWrongStatistics = kPlacementDeviation.rule(
    "wrong-statistics", "What the allocator says of its heap's size or free space cannot be true.",
    "A counter is not updated on one path: an exact fit, a split, a merge.\n"
    "The size leaves out the metadata.\n"
    "A free block was lost from the list that is summed.",
    Trait::FollowsCorruption);

inline constexpr Rule kUncountedMetadata = kPlacementWarning.rule(
    "uncounted-metadata",
    "The free space that the allocator reports leaves out the free blocks' own headers.",
    "The sum adds each block's payload size, and not its header.");

inline constexpr Rule kWrongSizeClass = kPlacementDeviation.rule(
    "wrong-size-class",
    "An object is not kept as its size class demands: aligned to the class, with exactly that "
    "usable size, and on a page of its own class.",
    "The first object of a page starts right after the header, not at a multiple of its size.\n"
    "A request of exactly a power of two is rounded up to the next.\n"
    "A freed object was put on the list of another class, or an interior pointer was not rounded "
    "down.",
    Trait::AboutResult);

}  // namespace heapvet
