#pragma once

#include <span>
#include <vector>

#include "invariants/model/model.hpp"

namespace heapvet {

/// The OS as a reference sees it during one call: it gets the answers that the subject got, for as
/// long as it makes the requests that the subject made.
class OsReplay {
 public:
  void begin(std::span<const OsCall> made);

  /// The address granted; 0 if the request was refused, or is not the subject's next.
  Address ask(OsCall::Kind kind, Bytes bytes);
  /// Unmaps or gives back. Lengths that cover the same pages count as equal.
  void give(OsCall::Kind kind, Extent memory);

  /// The subject's next request if it is of this kind, for a choice that is the subject's.
  const OsCall* next(OsCall::Kind kind) const;
  /// Takes the subject's remaining requests as right.
  void accept_rest();

  bool agrees() const { return !diverged_ && expected_.size() == made_.size(); }
  bool reference_asked() const;
  bool subject_asked() const;

  /// "the reference maps 4096 bytes; this allocator asks nothing of the OS"
  std::string comparison() const;

 private:
  std::span<const OsCall> made_;
  std::vector<OsCall> expected_;
  bool diverged_ = false;
};

}  // namespace heapvet
