#pragma once

#include <cstddef>

// The driver watches accesses with callbacks of its own, and must see all of them.
#if !defined(HEAPVET_WATCHED)
#if defined(__SANITIZE_ADDRESS__)
#define HEAPVET_POISONS
#elif defined(__has_feature)
#if __has_feature(address_sanitizer)
#define HEAPVET_POISONS
#endif
#endif
#endif

#if defined(HEAPVET_POISONS)
#include <sanitizer/asan_interface.h>
#define HEAPVET_IGNORES_POISON __attribute__((no_sanitize("address")))
#else
#define HEAPVET_IGNORES_POISON
#endif

namespace heapvet {

/// Under AddressSanitizer, all of a heap is poisoned except the bytes that its user asked for.
#if defined(HEAPVET_POISONS)
inline constexpr bool kPoisons = true;
inline void poison(const void* start, std::size_t size) { ASAN_POISON_MEMORY_REGION(start, size); }
inline void unpoison(const void* start, std::size_t size) {
  ASAN_UNPOISON_MEMORY_REGION(start, size);
}
#else
inline constexpr bool kPoisons = false;
inline void poison(const void* /*start*/, std::size_t /*size*/) {}
inline void unpoison(const void* /*start*/, std::size_t /*size*/) {}
#endif

/// For memory fresh from the OS. Only its ends, or every chunk would cost 8 MiB of shadow memory.
inline void poison_fresh(const void* start, std::size_t size) {
  constexpr std::size_t kEnd = std::size_t{256} << 10U;
  const std::size_t end = size < kEnd ? size : kEnd;
  poison(start, end);
  poison(static_cast<const std::byte*>(start) + size - end, end);
}

}  // namespace heapvet
