#include "harness/program/pattern.hpp"

#include <algorithm>
#include <cstring>

#include "invariants/assert.hpp"

namespace heapvet {
namespace {

constexpr std::size_t kPatternPeriod = 127;
constexpr std::size_t kPatternStride = 7;
constexpr Bytes kPaintedWhole = 4096;
constexpr Bytes kPaintedEnd = 1024;
constexpr Bytes kPaintedMiddle = 256;

constexpr auto kMixedBytes = [] {
  std::array<std::uint8_t, kPaintedWhole + 2 * kPatternPeriod> bytes{};
  for (std::size_t index = 0; index < bytes.size(); ++index) {
    bytes[index] = static_cast<std::uint8_t>(0x80 + index * kPatternStride % kPatternPeriod);
  }
  return bytes;
}();

/// Calls `visit(offset, length)` for each painted window, until it returns true.
template <class Visit>
void for_painted_windows(Bytes size, const Visit& visit) {
  if (size <= kPaintedWhole) {
    visit(0, static_cast<std::size_t>(size));
  } else if (!visit(0, kPaintedEnd) && !visit(size / 2, kPaintedMiddle)) {
    visit(size - kPaintedEnd, kPaintedEnd);
  }
}

const std::uint8_t* uniform_bytes(std::uint8_t fill) {
  static std::array<std::vector<std::uint8_t>, kMixedFill> uniform;
  if (uniform[fill].empty()) uniform[fill].assign(kPaintedWhole + kPatternPeriod, fill);
  return uniform[fill].data();
}

}  // namespace

Pattern::Pattern(Bytes fill, std::uint64_t serial)
    : bytes_(fill >= kMixedFill ? &kMixedBytes[serial * 37 % kPatternPeriod]
                                : uniform_bytes(static_cast<std::uint8_t>(fill))) {}

const std::uint8_t* Pattern::bytes_at(Bytes offset) const {
  return bytes_ + offset % kPatternPeriod;
}

void Pattern::paint(Extent payload) const {
  for_painted_windows(payload.size, [&](Bytes offset, std::size_t length) {
    repaint(payload.start, {payload.start + offset, length});
    return false;
  });
}

void Pattern::repaint(Address payload, Extent bytes) const {
  HEAPVET_ASSERT(bytes.size <= kPaintedWhole);
  std::memcpy(pointer_to(bytes.start), bytes_at(bytes.start - payload),
              static_cast<std::size_t>(bytes.size));
}

std::optional<Extent> Pattern::damage(Extent payload) const {
  std::optional<Extent> damaged;
  for_painted_windows(payload.size, [&](Bytes offset, std::size_t length) {
    const auto* const actual = pointer_to<const std::uint8_t>(payload.start + offset);
    const std::uint8_t* const expected = bytes_at(offset);
    if (std::memcmp(actual, expected, length) == 0) return false;
    const auto first = std::mismatch(actual, actual + length, expected);
    const auto last =
        std::mismatch(first.first, actual + length, first.second, std::not_equal_to());
    damaged = {address_of(first.first), static_cast<Bytes>(last.first - first.first)};
    return true;
  });
  return damaged;
}

bool Pattern::looks_mixed(Address value) {
  const auto byte = [value](unsigned index) { return (value >> (8 * index)) & 0xFFU; };
  // The low bytes may have had a field's offset added.
  const unsigned top = sizeof(void*) - 1;
  return byte(top - 1) >= 0x80 &&
         byte(top) == 0x80 + (byte(top - 1) - 0x80 + kPatternStride) % kPatternPeriod;
}

}  // namespace heapvet
