#pragma once

#include <optional>
#include <span>
#include <string_view>

#include "harness/workloads/call_stream.hpp"

namespace heapvet {

struct WorkloadSize {
  std::uint64_t items = 0;  ///< How many blocks or elements; each summary says which.
  std::uint64_t rounds = 0;
  std::uint64_t n = 0;  ///< Of Ackermann's A(n, m), like the next.
  std::uint64_t m = 0;
  std::uint64_t seed = 1;
};

/// What the imitated program computed, if it computes anything and ran to its end.
using WorkloadAnswer = std::optional<std::uint64_t>;

/// A standard trace, generated on demand and the same on every machine. It frees all it allocates.
struct Workload {
  std::string_view name;
  std::string_view summary;
  WorkloadSize standard;
  WorkloadSize small;  ///< A few thousand calls and under 8 MB: for instrumented or graded runs.
  WorkloadAnswer (*generate)(const WorkloadSize&, CallStream&);
  /// So many calls for each item build the heap that the rounds work on.
  std::uint64_t opening_calls_per_item = 0;
  bool fills_blocks = false;  ///< The program writes every byte, and reads it back before the free.
};

std::span<const Workload> all_workloads();
const Workload* workload_named(std::string_view name);

WorkloadAnswer stream_workload(const Workload& workload, const WorkloadSize& size,
                               const CallConsumer& consumer);

Trace workload_trace(const Workload& workload, const WorkloadSize& size);

}  // namespace heapvet
