#pragma once

#include "invariants/rule.hpp"

/// The structural rules. docs/rules.md says what each costs and cannot see.
namespace heapvet::heap_rule {

extern const Rule kHeapWalk;
extern const Rule kChunkList;
extern const Rule kFencepost;
extern const Rule kTagMismatch;
extern const Rule kAdjacentFree;

extern const Rule kListLink;
extern const Rule kUsedOnList;
extern const Rule kUnlistedBlock;
extern const Rule kSizeClass;
extern const Rule kAddressOrder;
extern const Rule kBitmap;
extern const Rule kCounter;

extern const Rule kPageHeader;
extern const Rule kPageList;

extern const Rule kBuddySize;
extern const Rule kBuddyPosition;
extern const Rule kFreeBuddies;

extern const Rule kPayloadBlock;
extern const Rule kLeakedBlock;

extern const Rule kStaleMark;
extern const Rule kReachableFreed;
extern const Rule kGarbageKept;

}  // namespace heapvet::heap_rule
