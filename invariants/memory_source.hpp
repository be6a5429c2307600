#pragma once

// Public interface: build on this header.

#include <cstddef>

#include "invariants/address.hpp"

namespace heapvet {

/// Where an allocator gets its memory: the real OS, or the simulated one. NULL is a refusal.
class MemorySource {
 public:
  virtual ~MemorySource() = default;

  /// As sbrk: returns the old break. The new bytes hold anything.
  virtual void* move_break(std::ptrdiff_t bytes) = 0;

  /// As anonymous mmap and munmap: whole zeroed pages.
  virtual void* map(std::size_t bytes) = 0;
  virtual void unmap(void* start, std::size_t bytes) = 0;

  /// As libc's malloc and free, for an allocator that subdivides an arena. 16-aligned, dirty.
  virtual void* borrow(std::size_t bytes) = 0;
  virtual void give_back(void* start) = 0;

  /// Whether all these bytes are granted now. A checker asks before it follows a pointer.
  virtual bool granted(Extent bytes) const = 0;
};

/// What an allocator is initialised with. Zero asks for its default.
struct Setup {
  Bytes length = 0;  ///< Of the arena; for a growing heap, the least that it asks of the OS.
  Bytes basic_block = 0;
};

}  // namespace heapvet
