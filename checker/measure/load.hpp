#pragma once

#include "base/files.hpp"
#include "host/protocol/native.hpp"

namespace heapvet {

struct WorkloadShown {
  std::string name;
  std::string parameters;
};

/// What every subject is given to do: a standard workload at some size, or a trace file.
struct BenchLoad {
  WorkloadShown shown;
  const Workload* workload = nullptr;
  WorkloadSize size;
  fs::path calls_file;
  Bytes peak_live = 0;
  Bytes arena = 0;  ///< Ample for a fixed arena.
  Trace counted;    ///< The shorter trace on which steps are counted.
};

BenchLoad workload_load(const Workload& workload, const WorkloadSize& size);

/// Writes the trace's plain calls to `calls_file`. Throws UserError.
BenchLoad trace_load(const fs::path& trace_file, const fs::path& calls_file);

/// The options that size workloads, which `bench` and `workload` share.
struct WorkloadOptions {
  static constexpr std::uint64_t kUnset = ~std::uint64_t{0};
  WorkloadSize size = {.items = kUnset, .rounds = kUnset, .n = kUnset, .m = kUnset};

  bool names_ackermann() const { return size.n != kUnset || size.m != kUnset; }
  /// Throws UserError for a value out of range.
  WorkloadSize size_for(const Workload& workload) const;
};

/// Throws UserError, listing the names.
const Workload& workload_called(const std::string& name);

/// The values of -b and -s; 0 where not given.
struct MemoryOptions {
  Bytes basic_block = 0;
  Bytes memory = 0;
};

/// -b and -s as they were typed, which `bench` and `run` share: "4096", "512K", "64MiB".
struct MemoryArguments {
  std::string basic_block;
  std::string memory;

  /// Throws UserError, naming the option.
  MemoryOptions parsed() const;
};

/// `memory` is a fixed arena's length (by default `arena`), and the most that a growing heap gets.
NativeChoice with_memory(NativeChoice choice, MemoryOptions options, Bytes arena);

}  // namespace heapvet
