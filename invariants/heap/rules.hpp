#pragma once

#include "invariants/rule.hpp"

/// The structural rules. docs/rules.md says what each costs and cannot see.
namespace heapvet::heap_rule {

inline constexpr bool kEndsTrace = true;
inline constexpr RuleKind kFatalStructureFault{RuleGroup::Structure, Severity::Fault, kEndsTrace};
inline constexpr RuleKind kStructureDeviation{RuleGroup::Structure, Severity::Deviation};
inline constexpr RuleKind kFatalCollectorFault{RuleGroup::Collector, Severity::Fault, kEndsTrace};
inline constexpr RuleKind kCollectorDeviation{RuleGroup::Collector, Severity::Deviation};

inline constexpr Rule kHeapWalk = kFatalStructureFault.rule(
    "heap-walk", "Stepping from block to block by their sizes does not cover a region exactly.",
    "a split or a merge that leaves the header out of a size, or counts it twice\n"
    "flag bits that are not masked off a size\n"
    "a rest too small for a header that is split off anyway",
    Trait::AboutWalk);
inline constexpr Rule kChunkList = kFatalStructureFault.rule(
    "chunk-list",
    "The heap's regions overlap, link in a circle, or lie in memory it does not hold.",
    "a chunk that is unmapped but still linked\n"
    "a merge or a payload that overwrites the link in a fencepost");
inline constexpr Rule kFencepost = kFatalStructureFault.rule(
    "fencepost", "A region does not begin and end with an intact fencepost, prologue or epilogue.",
    "a merge that takes a fencepost for a free block\n"
    "growing the heap without writing the new epilogue");
inline constexpr Rule kTagMismatch = kFatalStructureFault.rule(
    "tag-mismatch",
    "A footer, or what a block records of its left neighbour, contradicts a header.",
    "the footer's address computed from the old size\n"
    "the right neighbour not told of a split or a merge");
inline constexpr Rule kAdjacentFree = kStructureDeviation.rule(
    "adjacent-free", "Two free blocks touch, so a request that fits both together cannot use them.",
    "free merges with one neighbour only\n"
    "new memory, or the rest after a shrinking realloc, is not merged");

inline constexpr Rule kListLink = kFatalStructureFault.rule(
    "list-link", "A free list leads to something that is no block, or its two directions disagree.",
    "a merged neighbour that stays on the list\n"
    "unlinking that updates next but not previous, or forgets the head\n"
    "a block inserted twice\n"
    "a next-fit rover left on a block that has gone");
inline constexpr Rule kUsedOnList = kFatalStructureFault.rule(
    "used-on-list", "A block in use is on a free list, and will be handed out again.",
    "malloc does not unlink a block that fits exactly\n"
    "free links a block without clearing its in-use flag");
inline constexpr Rule kUnlistedBlock = kFatalStructureFault.rule(
    "unlisted-block", "A free block is on no free list, so no search can find it.",
    "the rest of a split is not inserted\n"
    "unlinking one block cuts off those after it");
inline constexpr Rule kSizeClass = kStructureDeviation.rule(
    "size-class", "A free block is on the list of another size.",
    "a block that stays where it was after a split or a merge changed its size\n"
    "a class computed with the header in one place and without it in another");
inline constexpr Rule kAddressOrder = kStructureDeviation.rule(
    "address-order", "A list that must be in ascending address order is not.",
    "inserting at the end, or one place off\n"
    "removing a member by moving the last into its place");
inline constexpr Rule kBitmap = kFatalStructureFault.rule(
    "bitmap", "A bitmap calls an empty list occupied, or an occupied one empty.",
    "the bit is not cleared when the last member leaves\n"
    "the second level is updated but not the first");
inline constexpr Rule kCounter = kFatalStructureFault.rule(
    "counter", "A total that the allocator keeps differs from what a walk of the heap counts.",
    "one path through split or merge that does not update it");

inline constexpr Rule kPageHeader = kFatalStructureFault.rule(
    "page-header", "A page's header disagrees with the size or number of the objects in the page.",
    "a capacity that ignores the header\n"
    "the count of free objects updated by malloc but not by free");
inline constexpr Rule kPageList = kFatalStructureFault.rule(
    "page-list", "A page is not on exactly the list for its class and fullness, with sound links.",
    "a page that fills, or has an object freed, is not moved\n"
    "a page that is unmapped while still linked");

inline constexpr Rule kBuddySize = kFatalStructureFault.rule(
    "buddy-size", "A block has a size that the buddy system does not offer.",
    "a size that is not restored after a merge\n"
    "a length that is not cut into top blocks");
inline constexpr Rule kBuddyPosition = kFatalStructureFault.rule(
    "buddy-position", "A block is where no splitting could put it, or is wrong about its buddy.",
    "a merge with a neighbour of the same size that is not the buddy\n"
    "a bit flipped in the address, not in the offset\n"
    "the side or inheritance bit of a Fibonacci block is not restored");
inline constexpr Rule kFreeBuddies = kStructureDeviation.rule(
    "free-buddies", "Both halves of a block are free, and have not been merged.",
    "merging that stops after one level\n"
    "merging only when the freed block is the lower half");

inline constexpr Rule kPayloadBlock = kFatalStructureFault.rule(
    "payload-block", "Memory that the program holds is not inside one block in use of its own.",
    "malloc does not set the in-use flag\n"
    "a merge that swallows a neighbour in use\n"
    "a block too small for the request once its metadata is counted");
inline constexpr Rule kLeakedBlock = kStructureDeviation.rule(
    "leaked-block", "A block is in use although the program does not hold it.",
    "free returns early, or does not clear the in-use flag\n"
    "realloc does not free the old block\n"
    "the rest of a split inherits the in-use flag");

inline constexpr Rule kStaleMark = kFatalCollectorFault.rule(
    "stale-mark", "A block is still marked after a collection, so the next one will not scan it.",
    "a sweep that does not clear the marks of survivors");
inline constexpr Rule kReachableFreed = kFatalCollectorFault.rule(
    "reachable-freed", "A collection freed a block that the program can still reach.",
    "interior pointers are not recognised\n"
    "marking does not follow the words of a marked block, or misses the last one\n"
    "the stack is scanned in the wrong direction",
    Trait::ShowsInWalk);
inline constexpr Rule kGarbageKept = kCollectorDeviation.rule(
    "garbage-kept", "A collection kept a block that the program cannot reach.",
    "a sweep that skips the block after a merge, or every chunk but the first\n"
    "old pointers left in reused memory");

}  // namespace heapvet::heap_rule
