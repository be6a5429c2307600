#pragma once

// Public interface: build on this header.

#include <cstdint>

namespace heapvet {

/// Judges compute with numbers, not pointers: 64 bits wide whatever the subject's word size.
using Address = std::uint64_t;
using Bytes = std::uint64_t;

inline Address address_of(const void* pointer) { return reinterpret_cast<std::uintptr_t>(pointer); }

template <class T = void>
T* pointer_to(Address address) {
  return reinterpret_cast<T*>(static_cast<std::uintptr_t>(address));
}

struct Extent {
  Address start = 0;
  Bytes size = 0;

  Address end() const { return start + size; }
  bool contains(Address address) const { return address - start < size; }
  bool meets(Extent other) const { return contains(other.start) || other.contains(start); }
  bool operator==(const Extent&) const = default;
};

}  // namespace heapvet
