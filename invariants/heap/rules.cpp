#include "invariants/heap/rules.hpp"

namespace heapvet {

std::vector<const Rule*> heap_rules() {
  using namespace heap_rule;
  return {&kHeapWalk,       &kChunkList,   &kFencepost,     &kTagMismatch, &kAdjacentFree,
          &kListLink,       &kUsedOnList,  &kUnlistedBlock, &kSizeClass,   &kAddressOrder,
          &kBitmap,         &kCounter,     &kPageHeader,    &kPageList,    &kBuddySize,
          &kBuddyPosition,  &kFreeBuddies, &kPayloadBlock,  &kLeakedBlock, &kStaleMark,
          &kReachableFreed, &kGarbageKept};
}

}  // namespace heapvet
