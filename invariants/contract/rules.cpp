#include "invariants/contract/rules.hpp"

namespace heapvet {

std::vector<const Rule*> contract_rules() {
  using namespace contract;
  return {
      &kLiveWrite,
      &kOutsideWrite,
      &kOutsideRead,
      &kStrayRead,
      &kGlobalOverflow,
      &kCrash,
      &kHang,
      &kAssertion,
      &kExit,
      &kOverlap,
      &kOutsideHeap,
      &kPayloadChanged,
      &kOverlappingCopy,
      &kUnheldUnlock,
      &kMisaligned,
      &kReallocLostData,
      &kReallocZero,
      &kCallocDirty,
      &kNeedlessNull,
      &kNoReuse,
      &kForeignMemory,
      &kInitFailed,
      &kBadFreeAccepted,
      &kGoodFreeRefused,
      &kAfterRelease,
      &kUsableSize,
      &kSelfCheck,
      &kForbiddenOutput,
  };
}

}  // namespace heapvet
