#pragma once

#include <optional>
#include <string>
#include <vector>
#include "harness/run/runner.hpp"

namespace heapvet {

/// Addresses in the module's file, the innermost call first.
using CodeFrames = std::vector<Address>;

/// Where and when the subject touched memory, or asked the OS for some.
struct AccessSite {
  CodeFrames frames;
  std::size_t call = 0;
};

/// What the driver saw while it played a failing trace again, for finding the line to blame.
struct Evidence {
  struct Read {
    AccessSite load;
    std::optional<AccessSite> writer;  ///< The store that left the value.
    bool global = false;               ///< It read a variable, not the heap.
    bool is_the_pointer = false;       ///< It found an address close to the guilty bytes.
  };
  /// How a basic block of the failing trace divides the failing traces from the passing ones.
  struct Suspect {
    Address pc = 0;
    double failing_share = 0;  ///< Of the failing traces, those that ran it.
    double passing_share = 0;
  };

  std::optional<Finding> finding;    ///< Without it, the trace did not fail, and the rest is empty.
  std::string output;                ///< The end of what the subject printed.
  CodeFrames stop;                   ///< Where the call was stopped, if it was.
  std::optional<AccessSite> writer;  ///< The last store to the guilty bytes.
  std::optional<AccessSite> request;      ///< The failing call's last request to the OS.
  std::optional<AccessSite> last_call;    ///< The failing call's last access.
  std::optional<AccessSite> second_init;  ///< The last access of an init in mid-trace.
  std::vector<AccessSite> walk;           ///< The first loads of the subject's own heap walk.
  std::vector<Read> reads;                ///< The latest first, like the next.
  std::vector<AccessSite> stores;
  std::vector<Suspect> suspects;
  std::size_t period = 0;        ///< For a hang: how many loads make one turn of the loop.
  bool checker_accepts = false;  ///< The subject's own checker passes the damaged heap.
};

}  // namespace heapvet
