#pragma once

#include <functional>
#include <vector>

#include "harness/os/simulated_os.hpp"
#include "host/module/module.hpp"
#include "host/protocol/jobs.hpp"

namespace heapvet {

struct Access {
  Extent bytes;
  bool is_store = false;
  bool is_request = false;  ///< No access, but a request to the OS.
};

/// What the callbacks of instrumented code work with.
///
/// Every load, store and basic block of the subject calls callbacks.cpp. An access to the
/// allocator's own bytes takes the quick path there: one look into an OwnershipMap. Any other goes
/// to `judge_access`. A basic block leaves a stamp, from which coverage is read afterwards.
///
/// The callbacks have no context, so they use the one `watch` below and the default RunState.
/// All other code is handed both.
struct Watch {
  void start(const Module& watched, SimulatedOs& simulated);

  /// Sends every access to the heap or to a variable here, or nothing if it is empty.
  void record(std::function<void(const Access&)> to);

  /// The stamps of the basic blocks that ran after the Guard had made this many calls.
  std::vector<std::size_t> stamps_since(std::uint64_t calls) const;
  BlocksSince blocks_since() const { return std::bind_front(&Watch::stamps_since, this); }
  /// An address in the module's file, inside the callback that starts the stamp's basic block.
  Address address_of_block(std::size_t stamp) const {
    return module->in_file(code.start + stamp * kCodePerStamp - 1);
  }
  CodeFrames frames_in_module(const Backtrace& backtrace) const;

  const Module* module = nullptr;
  SimulatedOs* os = nullptr;
  Extent code;
  const OwnershipMap no_owners;
  /// The OS's maps, or `no_owners` while every access must take the slow path.
  const OwnershipMap* quick_heap = &no_owners;
  const OwnershipMap* quick_statics = &no_owners;
  Address stamp_mask = 0;  ///< Keeps any offset into the code among the stamps.
  /// By basic block: `guard.calls()` when it last ran, or 0.
  std::vector<std::uint64_t> stamps = {0};
  std::function<void(const Access&)> recorder;
};

inline Watch watch;

/// The slow path: judges one access by the subject.
void judge_access(const Access& access);

/// Counts and judges an access of any length.
void on_range_access(Address start, Bytes size, bool is_store);

}  // namespace heapvet
