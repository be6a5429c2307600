#pragma once

#include "host/preload/native/native.hpp"

namespace heapvet {

inline constexpr std::size_t kPlatformAlignment = alignof(std::max_align_t);

/// Makes a subject serve what a real program expects: every call of the family, any alignment, and
/// the size of a block. Sizes are at least 1.
class Fitting {
 public:
  virtual ~Fitting() = default;

  /// Malloc, Calloc or Aligned; the last with a power of two.
  virtual void* allocate(const Call& call) = 0;
  virtual void* resize(void* payload, std::size_t size) = 0;

  /// The subject's own payload, from its start to the end of the program's.
  virtual Extent block_of(void* payload) const = 0;
};

/// Asks a growing variant for the platform's alignment.
NativeChoice for_real_programs(NativeChoice choice);

std::unique_ptr<Fitting> fit(NativeSubject& native);

}  // namespace heapvet
