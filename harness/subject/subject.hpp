#pragma once

// Public interface: build on this header.

#include <cstddef>
#include <optional>
#include <span>

#include "invariants/model/model.hpp"

namespace heapvet {

/// What a subject may be able to tell. Each question costs a guarded call after every operation.
struct Abilities {
  bool view = true;
  bool usable_size = true;
  bool statistics = true;
};

/// An allocator under test. Only the operations in its Specification are ever called.
///
/// Any member may crash or hang, because the Runner calls it under the Guard. The optional members
/// let more judges work: `view` enables the heap's invariants and most models.
class Subject {
 public:
  virtual ~Subject() = default;

  /// Back to the state of a new process, calling nothing: its memory is already gone.
  virtual void reset() = 0;

  /// The bytes made available (0 if it does not say), or nothing if it failed.
  virtual std::optional<Bytes> init(const Setup& setup) = 0;
  virtual void release() {}

  virtual void* malloc(std::size_t size) = 0;
  /// False if it refused the pointer.
  virtual bool free(void* payload) = 0;
  virtual void* realloc(void* /*payload*/, std::size_t /*size*/) { return nullptr; }
  virtual void* calloc(std::size_t /*count*/, std::size_t /*size*/) { return nullptr; }
  virtual void* aligned(std::size_t /*alignment*/, std::size_t /*size*/) { return nullptr; }
  virtual void collect(std::span<void* const> /*roots*/) {}

  virtual Abilities abilities() const { return {}; }
  /// Fills an empty view, or returns false if it cannot show its heap.
  virtual bool view(HeapView& /*view*/) { return false; }
  /// Whether its own heap checker, if it has one, finds the heap sound.
  virtual std::optional<bool> self_check() { return std::nullopt; }
  virtual std::optional<std::size_t> usable_size(void* /*payload*/) { return std::nullopt; }
  virtual Statistics statistics() { return {}; }
};

}  // namespace heapvet
