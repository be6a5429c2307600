#pragma once

#include <algorithm>
#include <optional>
#include <unordered_map>

#include "allocators/real_os.hpp"
#include "host/protocol/native.hpp"

namespace heapvet {

/// The real OS, with a count of the requests made of it and a limit on the bytes held.
class CountedOs final : public MemorySource {
 public:
  explicit CountedOs(const NativeChoice& choice)
      : os_(choice.break_start, choice.huge_pages), budget_(choice.budget) {}

  void* move_break(std::ptrdiff_t bytes) override;
  void* map(std::size_t bytes) override;
  void unmap(void* start, std::size_t bytes) override;
  void* borrow(std::size_t bytes) override;
  void give_back(void* start) override;
  bool granted(Extent bytes) const override { return os_.granted(bytes); }

  /// Reserved pages count only once they are committed.
  Address reserve(Extent pages) { return address_of(os_.reserve(pages.start, pages.size)); }
  bool commit(Extent pages) {
    return allows(pages.size) && hold(pointer_to(pages.start), pages.size) != nullptr;
  }
  void release(Extent pages) { os_.unmap(pointer_to(pages.start), pages.size); }

  std::optional<Bytes> borrowed_size(const void* start) const;
  std::vector<Extent> grants() const { return os_.grants(); }
  Bytes held() const { return held_; }
  Bytes peak() const { return peak_; }
  std::uint64_t calls() const { return calls_; }

 private:
  bool allows(Bytes bytes) {
    ++calls_;
    return bytes <= budget_ - held_;
  }
  void* hold(void* start, Bytes bytes) {
    if (start != nullptr) peak_ = std::max(peak_, held_ += bytes);
    return start;
  }

  RealOs os_;
  Bytes budget_;
  Bytes held_ = 0;
  Bytes peak_ = 0;
  std::uint64_t calls_ = 0;
  std::unordered_map<const void*, Bytes> borrowed_;
};

}  // namespace heapvet
