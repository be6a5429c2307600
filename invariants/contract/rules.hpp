#pragma once

#include "invariants/rule.hpp"

/// The rules that hold for any subject, judged from outside.
namespace heapvet::contract {

extern const Rule kLiveWrite;
extern const Rule kOutsideWrite;
extern const Rule kOutsideRead;
extern const Rule kStrayRead;
extern const Rule kGlobalOverflow;
extern const Rule kCrash;
extern const Rule kHang;
extern const Rule kAssertion;
extern const Rule kExit;
extern const Rule kOverlap;
extern const Rule kOutsideHeap;
extern const Rule kPayloadChanged;
extern const Rule kOverlappingCopy;
extern const Rule kUnheldUnlock;
extern const Rule kMisaligned;
extern const Rule kReallocLostData;
extern const Rule kReallocZero;
extern const Rule kCallocDirty;
extern const Rule kNeedlessNull;
extern const Rule kNoReuse;
extern const Rule kForeignMemory;
extern const Rule kInitFailed;
extern const Rule kBadFreeAccepted;
extern const Rule kGoodFreeRefused;
extern const Rule kAfterRelease;
extern const Rule kUsableSize;
extern const Rule kSelfCheck;
extern const Rule kForbiddenOutput;

}  // namespace heapvet::contract
