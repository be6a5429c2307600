#pragma once

#include "invariants/address.hpp"

namespace heapvet {

/// What memory holds where nobody promised zero. Its low bit reads as "free" in most headers.
inline constexpr std::uint8_t kDirt = 0xBE;

/// The real memory behind the simulated OS: one reservation, at the same address in every process.
///
///     [ margin | break -> ...... | borrowed -> ...... | ...... <- mapped | margin ]
class AddressSpace {
 public:
  static constexpr Bytes kMargin = Bytes{64} << 10U;

  /// `break_start` is 0, or where a course's heap sits.
  /// Each area has room for `budget` bytes, where addresses are wide enough.
  explicit AddressSpace(Address break_start, Bytes budget = 0);
  ~AddressSpace();
  AddressSpace(const AddressSpace&) = delete;
  AddressSpace& operator=(const AddressSpace&) = delete;

  Extent whole() const { return whole_; }
  Extent break_area() const;
  Extent borrow_area() const;
  Extent map_area() const;

  /// Sets bytes to `fill` whatever earlier traces left there. Of a large range only the ends are
  /// written and the rest is zero. Returns what that cost, in bytes. `busy` is a part of them that
  /// is quicker to clear in place than to have the kernel replace.
  static Bytes scrub(Extent bytes, std::uint8_t fill, Extent busy = {});
  /// Makes bytes usable again with the contents that they have.
  static void reuse(Extent bytes);
  Extent busy_part(Extent bytes) const;

  /// Lets the kernel have the whole pages among these bytes.
  static void discard(Extent bytes);

 private:
  Bytes quarter_;
  Extent whole_;
};

}  // namespace heapvet
