#pragma once

#include <cstddef>
#include <cstdint>

#include "invariants/memory_source.hpp"

namespace heapvet {

inline constexpr std::size_t kKiB = 1024;
inline constexpr std::size_t kMiB = 1024 * kKiB;
inline constexpr std::size_t kGiB = 1024 * kMiB;
inline constexpr std::size_t kPageSize = 4096;

/// `unit` is a power of two, in these two.
constexpr std::size_t align_down(std::size_t size, std::size_t unit) { return size & ~(unit - 1); }
constexpr std::size_t align_up(std::size_t size, std::size_t unit) {
  return align_down(size + unit - 1, unit);
}

/// The T that starts so many bytes after, or before, a pointer.
template <class T = std::byte>
T* after(const void* pointer, std::size_t bytes) {
  return pointer_to<T>(address_of(pointer) + bytes);
}
template <class T = std::byte>
T* before(const void* pointer, std::size_t bytes) {
  return pointer_to<T>(address_of(pointer) - bytes);
}

inline std::size_t bytes_between(const void* low, const void* high) {
  return address_of(high) - address_of(low);
}

/// A growing heap aligns to 8, or to 16 on request, as a process's malloc must.
constexpr std::size_t granule_for(const Setup& setup) { return setup.basic_block >= 16 ? 16 : 8; }

/// The least that a growing heap asks of the OS.
constexpr std::size_t step_for(const Setup& setup, std::size_t usual, std::size_t unit) {
  return setup.length == 0 ? usual : align_up(setup.length < kGiB ? setup.length : kGiB, unit);
}

}  // namespace heapvet
