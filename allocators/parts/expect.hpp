#pragma once

#include "allocators/parts/poison.hpp"
#include "invariants/assert.hpp"

/// States a precondition or an invariant of an allocator. It is checked under AddressSanitizer,
/// which is how the tests, the properties and the fuzz targets are built. Elsewhere it would be
/// timed by a benchmark or counted as the allocator's steps, so it is left out.
#if defined(HEAPVET_POISONS) && !defined(HEAPVET_UNCHECKED_ALLOCATORS)
#define HEAPVET_EXPECT(condition) HEAPVET_ASSERT(condition)
#else
#define HEAPVET_EXPECT(condition) void()
#endif
