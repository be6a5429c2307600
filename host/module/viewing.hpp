#pragma once

#include "host/module/host.hpp"
#include "host/module/module.hpp"
#include "invariants/heap/walker.hpp"

namespace heapvet {

/// The state of one call of `heapvet_view`. It outlives the call, since a crash in the submission
/// leaves that call by longjmp.
class Viewing {
 public:
  /// The one that `heapvet_view_begin` started last.
  static Viewing& current() {
    static Viewing viewing;
    return viewing;
  }

  void begin() {
    walker_.emplace(view_under_construction(), ModuleHost::current->os());
    grants_.clear();
    payloads_.clear();
  }

  HeapWalker& walker() { return *walker_; }
  /// In address order, and fetched only if they are asked for.
  std::span<const Extent> grants() {
    if (grants_.empty()) grants_ = ModuleHost::current->grants();
    return grants_;
  }
  std::span<const Extent> payloads() {
    if (payloads_.empty()) payloads_ = ModuleHost::current->payloads();
    return payloads_;
  }

 private:
  std::optional<HeapWalker> walker_;
  std::vector<Extent> grants_;
  std::vector<Extent> payloads_;
};

}  // namespace heapvet
