#pragma once

#include <functional>
#include <set>
#include <string>
#include <vector>

#include "driver/module.hpp"
#include "harness/os/simulated_os.hpp"

namespace heapvet {

struct Access {
  Extent bytes;
  bool is_store = false;
  bool is_request = false;  ///< No access, but a request to the OS.
};

/// What the callbacks of instrumented code work with.
struct Watch {
  /// A call instruction is longer than this, so each basic block's callback gets its own stamp.
  static constexpr unsigned kCodePerStamp = 4;

  void start(const Module& watched, SimulatedOs& simulated);

  /// Sends every access to the heap or to a variable here, or nothing if it is empty.
  void record(std::function<void(const Access&)> to);

  /// An address inside the callback that starts the stamp's basic block.
  Address pc_of(std::size_t stamp) const { return code.start + stamp * kCodePerStamp - 1; }

  const Module* module = nullptr;
  SimulatedOs* os = nullptr;
  Extent code;
  Extent quick_heap;  ///< The windows, or empty while every access must take the slow path.
  Extent quick_statics;
  std::vector<std::uint64_t> stamps;  ///< By basic block: `guard.calls()` when it last ran, or 0.
  std::function<void(const Access&)> recorder;
  std::set<std::string> tiers;
};

inline Watch watch;

/// The slow path: judges one access by the subject.
void judge_access(const Access& access);

}  // namespace heapvet
