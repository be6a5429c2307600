#pragma once

#include <map>
#include <vector>

#include "invariants/memory_source.hpp"

namespace heapvet {

/// Memory from the kernel. Its break is private, so that any number of heaps can share a process
/// with libc's malloc. Whatever is still granted goes back when it is destroyed.
class RealOs final : public MemorySource {
 public:
  /// `break_start` is where the break should begin, if that matters. `huge_pages` asks for them for
  /// the break and for large mappings, which spares a benchmark most of its page faults.
  explicit RealOs(Address break_start = 0, bool huge_pages = false)
      : break_start_(break_start), huge_pages_(huge_pages) {}
  ~RealOs() override;
  RealOs(const RealOs&) = delete;
  RealOs& operator=(const RealOs&) = delete;

  void* move_break(std::ptrdiff_t bytes) override;
  void* map(std::size_t bytes) override;
  void unmap(void* start, std::size_t bytes) override;
  void* borrow(std::size_t bytes) override;
  void give_back(void* start) override;
  bool granted(Extent bytes) const override;

  /// As `map`, at `start` unless that is 0, and for far more than will be touched.
  void* reserve(Address start, std::size_t bytes);
  std::vector<Extent> grants() const;  ///< The break and the mappings, in address order.

 private:
  void* map_with(int flags, Address place, std::size_t bytes);
  bool reserve_break();
  Address accessible_end(Bytes break_size) const;
  void advise(Address start, Bytes size) const;

  Address break_start_;
  bool huge_pages_;
  Bytes reserved_ = 0;  ///< Address space after `break_start_`, once the break has been used.
  Bytes break_size_ = 0;
  std::map<Address, Bytes> mappings_;
};

}  // namespace heapvet
