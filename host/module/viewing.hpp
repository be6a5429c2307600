#pragma once

#include <optional>
#include <span>

#include "invariants/heap/walker.hpp"

namespace heapvet {

/// The state of one call of `heapvet_view`. It outlives the call, since a crash in the submission
/// leaves that call by longjmp.
class Viewing {
 public:
  /// The one that `heapvet_view_begin` started last.
  static Viewing& current();

  void begin();

  HeapWalker& walker() { return *walker_; }
  /// In address order, and fetched only if they are asked for.
  std::span<const Extent> grants();
  std::span<const Extent> payloads();

 private:
  std::optional<HeapWalker> walker_;
  std::vector<Extent> grants_;
  std::vector<Extent> payloads_;
};

}  // namespace heapvet
