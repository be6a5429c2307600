#pragma once

#include "invariants/rule.hpp"

/// The rules that hold for any subject, judged from outside.
namespace heapvet::contract {

inline constexpr bool kEndsTrace = true;
inline constexpr RuleKind kFatalSafetyFault{RuleGroup::Safety, Severity::Fault, kEndsTrace};
inline constexpr RuleKind kSafetyWarning{RuleGroup::Safety, Severity::Warning};
inline constexpr RuleKind kContractFault{RuleGroup::Contract, Severity::Fault};
inline constexpr RuleKind kFatalContractFault{RuleGroup::Contract, Severity::Fault, kEndsTrace};
inline constexpr RuleKind kContractDeviation{RuleGroup::Contract, Severity::Deviation};
inline constexpr RuleKind kFatalContractDeviation{RuleGroup::Contract, Severity::Deviation,
                                                  kEndsTrace};
inline constexpr RuleKind kContractWarning{RuleGroup::Contract, Severity::Warning};
inline constexpr RuleKind kContractOff{RuleGroup::Contract, Severity::Off};

inline constexpr Rule kLiveWrite = kFatalSafetyFault.rule(
    "live-write", "The allocator wrote into a payload that the program still owns.",
    "A header, footer or link is written with a size or pointer that is out of date.\n"
    "A block stays on a free list, or in a remembered pointer, after it is handed out or merged.\n"
    "The block is too small for its payload and its tags together.");
inline constexpr Rule kOutsideWrite = kFatalSafetyFault.rule(
    "outside-write",
    "The allocator wrote to memory that the OS has not given it, or that it gave back.",
    "A wrong size puts a footer or the next header past the end of the heap.\n"
    "The heap grew by less than the block and the end marker need.\n"
    "A pointer from before the last init, or into an unmapped page, is still in use.",
    Trait::AboutGrowth);
inline constexpr Rule kOutsideRead = kFatalSafetyFault.rule(
    "outside-read",
    "The allocator read memory that is not mapped, or outside a block that it got from malloc.",
    "A walk runs off the heap, because a size is wrong or the end marker is missing.\n"
    "A page is read after it was unmapped.\n"
    "The buddy of the largest block is looked at, although it has none.");
inline constexpr Rule kStrayRead = kSafetyWarning.rule(
    "stray-read",
    "The allocator read just outside the break. A real program would get whatever lies there.",
    "The neighbour of the first or last block is inspected.\n"
    "realloc copies the new size, not the smaller of the old and the new.");
inline constexpr Rule kGlobalOverflow = kFatalSafetyFault.rule(
    "global-overflow", "The allocator went past the end of one of its arrays or variables.",
    "A size class is computed that the table of lists does not have.\n"
    "A loop over the lists uses <= for <.");
inline constexpr Rule kCrash = kFatalSafetyFault.rule(
    "crash", "The allocator crashed.",
    "A NULL link is followed: the list is empty, or the block is its first or last.\n"
    "A link is read from a block that is not on the list, so it holds the program's data.\n"
    "The result of sbrk or mmap is used without checking for failure.");
inline constexpr Rule kHang = kFatalSafetyFault.rule(
    "hang", "A call did not return within its budget of steps.",
    "A block was put on a free list twice, which closed the list into a cycle.\n"
    "A block of size 0 keeps a heap walk in one place.\n"
    "A lock is taken twice.");
inline constexpr Rule kAssertion = kFatalSafetyFault.rule(
    "assertion", "One of the allocator's own assertions failed, or it called abort.",
    "An earlier call left the heap in a state that the assertion rightly rejects.\n"
    "The assertion forgets a legal case.",
    Trait::StopsOnPurpose);
inline constexpr Rule kExit = kFatalSafetyFault.rule(
    "exit", "The allocator ended the program on a call that it should have served or refused.",
    "It exits where it should return NULL.\n"
    "Its check for a bad pointer rejects a good one.",
    Trait::StopsOnPurpose);
inline constexpr Rule kOverlap = kFatalSafetyFault.rule(
    "overlap", "A new block shares bytes with one that the program still owns.",
    "A block is not marked in use, or not taken off its list, when it is handed out.\n"
    "A merge takes in a neighbour that is in use.\n"
    "The request is rounded down, or the header is not counted.");
inline constexpr Rule kOutsideHeap = kFatalSafetyFault.rule(
    "outside-heap", "A new block does not lie wholly in memory that the allocator owns.",
    "Adding the header to a huge request wraps around to a small size.\n"
    "A size is cut to 32 bits.\n"
    "The heap grew by less than the request.",
    Trait::AboutGrowth);
inline constexpr Rule kPayloadChanged = kFatalSafetyFault.rule(
    "payload-changed", "Bytes of a live payload are no longer what the program put there.",
    "Metadata is written inside a payload.\n"
    "A failed realloc has already moved or freed the block.\n"
    "Memory that holds a live block was given back to the OS.");
inline constexpr Rule kOverlappingCopy = kSafetyWarning.rule(
    "overlapping-copy", "memcpy was given ranges that overlap, which C leaves undefined.",
    "realloc slides a payload into its left neighbour; that needs memmove.");
inline constexpr Rule kUnheldUnlock =
    kSafetyWarning.rule("unheld-unlock",
                        "A mutex was unlocked while it was not held. With threads, that lets "
                        "two into the heap at once.",
                        "The call that locks it is missing on this path.\n"
                        "A helper unlocks it, and so does its caller.");
inline constexpr Rule kMisaligned = kContractFault.rule(
    "misaligned", "A payload's address is not a multiple of the alignment.",
    "A block size is not rounded up to the alignment.\n"
    "The header's size, or the padding at the start of the heap, is no multiple of it.",
    Trait::AboutResult);
inline constexpr Rule kReallocLostData = kFatalContractFault.rule(
    "realloc-lost-data", "After realloc, the payload does not start with the bytes that it had.",
    "Too few bytes are copied.\n"
    "The old block is freed before the copy, and links are written into it.\n"
    "A block that shrinks in place is split inside the bytes that it keeps.",
    Trait::LosesData);
inline constexpr Rule kReallocZero = kContractDeviation.rule(
    "realloc-zero", "realloc to size 0 must free the block and return NULL.",
    "The case is not handled before the general one.");
inline constexpr Rule kCallocDirty =
    kContractFault.rule("calloc-dirty", "calloc returned bytes that are not zero.",
                        "Only one element is cleared, not count times size.\n"
                        "Memory is taken to be zero although it was used before.");
inline constexpr Rule kNeedlessNull = kContractFault.rule(
    "needless-null",
    "An ordinary request got NULL although the OS had refused nothing reasonable, or the arena is "
    "nearly empty.",
    "The heap is not grown when no block fits, or is grown by too little.\n"
    "A size is computed wrongly, so that the OS is asked for far too much.",
    Trait::AboutGrowth | Trait::NeedsModel | Trait::FailsToServe);
inline constexpr Rule kNoReuse =
    kContractFault.rule("no-reuse",
                        "Blocks that are freed, or that realloc leaves behind, are never used "
                        "again, so the heap only grows.",
                        "free does nothing, or does not put the block where malloc looks.\n"
                        "The search passes over a block that fits exactly.\n"
                        "realloc does not free the old block.",
                        Trait::NeedsModel | Trait::PassesOverMemory);
inline constexpr Rule kForeignMemory = kContractFault.rule(
    "foreign-memory",
    "A payload comes from somewhere other than the heap that the allocator should manage.",
    "The call is forwarded to the C library's malloc.\n"
    "A global array serves as the heap.",
    Trait::AboutResult | Trait::AboutGrowth | Trait::NeedsModel | Trait::FailsToServe);
inline constexpr Rule kInitFailed = kFatalContractFault.rule(
    "init-failed", "Initialisation reported failure although nothing had gone wrong.",
    "It returns the wrong value for success.\n"
    "It refuses to run a second time.");
inline constexpr Rule kBadFreeAccepted = kFatalContractDeviation.rule(
    "bad-free-accepted",
    "A free of something other than a live payload was not refused as required.",
    "Only the status word is checked, and a stale or imitated one passes.\n"
    "The required message or exit status is missing.");
inline constexpr Rule kGoodFreeRefused =
    kContractFault.rule("good-free-refused", "free reported failure for a live payload.",
                        "It returns the wrong value for success.\n"
                        "Its check for a bad pointer is too strict.");
inline constexpr Rule kAfterRelease = kFatalContractFault.rule(
    "after-release", "An allocation succeeded after the arena had been released.",
    "Release does not clear the lists that point into the arena.");
inline constexpr Rule kUsableSize = kContractFault.rule(
    "usable-size",
    "The size reported for a block is less than was asked for, or more than is safe to use.",
    "The header is counted in, or the size class is off by one.",
    Trait::AboutResult | Trait::FollowsCorruption);
inline constexpr Rule kSelfCheck = kContractWarning.rule(
    "self-check",
    "The allocator's own heap checker rejects a heap in which heapvet sees nothing wrong.",
    "The checker has found a real inconsistency that has done no harm yet.\n"
    "The checker forgets a legal case, such as an empty list.");
inline constexpr Rule kForbiddenOutput = kContractOff.rule(
    "forbidden-output", "The allocator printed something, and the lab forbids that.",
    "A debugging print was left in.");

}  // namespace heapvet::contract
