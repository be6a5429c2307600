#pragma once

#include <chrono>

namespace heapvet {

/// Wall time since it was made.
struct Stopwatch {
  using Clock = std::chrono::steady_clock;
  Clock::time_point started = Clock::now();
  double seconds() const { return std::chrono::duration<double>(Clock::now() - started).count(); }
};

}  // namespace heapvet
