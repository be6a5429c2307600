#pragma once

#include <array>

#include "invariants/address.hpp"

namespace heapvet {

/// Code addresses, innermost first, each inside its instruction. A 0 ends the list.
using Backtrace = std::array<Address, 12>;

/// Follows frame pointers from `frame`, trusting only those between `low` and `high`.
inline Backtrace walk_frames(Address pc, Address frame, Address low, Address high) {
  Backtrace frames{};
  std::size_t count = 0;
  if (pc != 0) frames[count++] = pc;
  while (count < frames.size() && frame >= low && frame < high && frame % sizeof(void*) == 0) {
    void* const* const record = pointer_to<void*>(frame);
    frames[count++] = address_of(record[1]) - 1;
    low = frame + 1;
    frame = address_of(record[0]);
  }
  return frames;
}

}  // namespace heapvet
