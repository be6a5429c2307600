#pragma once

#include <optional>

#include "harness/trace/trace.hpp"

namespace heapvet {

/// What the program keeps in a payload: one byte throughout, or a mixed run that differs from block
/// to block and from place to place, so that a shifted or stale copy shows. Mixed bytes have their
/// top bit set, so no word of them is a pointer.
///
/// Of a large payload only the ends and the middle are painted and compared: its cost is bounded.
class Pattern {
 public:
  Pattern() : Pattern(0, 0) {}
  Pattern(Bytes fill, std::uint64_t serial);

  void paint(Extent payload) const;
  /// Paints a few bytes anywhere in the payload that starts at `payload`.
  void repaint(Address payload, Extent bytes) const;
  /// The first run of bytes that differ.
  std::optional<Extent> damage(Extent payload) const;

  static bool looks_mixed(Address value);

 private:
  const std::uint8_t* bytes_at(Bytes offset) const;

  const std::uint8_t* bytes_;  ///< What a payload starts with.
};

}  // namespace heapvet
