#pragma once

namespace heapvet {

/// The place in the table, from 1, of the bug that $HEAPVET_PLANTED names; 0 if it names none.
extern const int planted_bug;

}  // namespace heapvet
