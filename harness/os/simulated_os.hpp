#pragma once

#include <vector>

#include "harness/run/specification.hpp"

namespace heapvet {

/// sbrk, mmap and malloc that give the same addresses and contents on every run.
class SimulatedOs final : public MemorySource {
 public:
  explicit SimulatedOs(const OsSpecification& specification);

  void* move_break(std::ptrdiff_t bytes) override;
  void* map(std::size_t bytes) override;
  void unmap(void* start, std::size_t bytes) override;
  void* borrow(std::size_t bytes) override;
  void give_back(void* start) override;
  bool granted(Extent bytes) const override;

  /// Takes everything back.
  void reset();
  /// Refuses the nth request from now (1 is the next), and all later ones if `onward`.
  void fail(std::uint64_t nth, bool onward);

  std::vector<Extent> grants() const;  ///< What the subject holds, in address order.
  Bytes held() const;
};

}  // namespace heapvet
