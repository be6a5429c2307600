#pragma once

// The judges must find a planted bug without help from the allocator's own assertions.
#define HEAPVET_UNCHECKED_ALLOCATORS

namespace heapvet {

/// The place in the table, from 1, of the bug that $HEAPVET_PLANTED names; 0 if it names none.
extern const int planted_bug;

}  // namespace heapvet
