#pragma once

#include <map>
#include <optional>
#include <string>
#include <string_view>

#include "harness/subject/specification.hpp"
#include "harness/workloads/workloads.hpp"
#include "host/protocol/message.hpp"

// What passes between the command and the two programs of host/preload/.

namespace heapvet {

/// An optimised, uninstrumented allocator on the real OS.
struct NativeChoice {
  std::string variant;  ///< A variant's name, or
  std::string module;   ///< a submission's shared object, or
  std::string library;  ///< "system", "mimalloc" or "jemalloc": whatever `malloc` is bound to.
  std::set<Op> operations;
  Bytes alignment = 16;
  Bytes widest_request = ~Bytes{0};
  bool fixed_arena = false;
  bool huge_pages = false;
  Address break_start = 0;
  Bytes budget = ~Bytes{0};  ///< The OS refuses to let it hold more.
  Setup setup;
};

inline NativeChoice library_choice(const std::string& name) {
  return {.library = name,
          .operations = {Op::Malloc, Op::Free, Op::Realloc, Op::Calloc, Op::Aligned}};
}

struct TrialRequest {
  NativeChoice subject;
  bool timed = true;     ///< Otherwise a survey, which takes every other measure.
  std::string workload;  ///< A standard one, or
  WorkloadSize size;
  std::string calls_file;  ///< an array of Call, as `plain_calls` leaves them.
  Bytes warm_up = 0;       ///< Memory to touch and give back first.
  double cut_off = 0;      ///< CPU seconds; 0 is none.
  std::string stop_file;   ///< Its coming into being is a Ctrl-C, which confinement keeps out.
};

/// Only the first three come with a rate.
enum class Ending { Finished, CutOff, Interrupted, Exhausted, Failed };

/// Figures by their names in bench's JSON.
using Figures = std::map<std::string, double>;

struct TrialResult {
  Ending ending = Ending::Finished;
  std::string detail;
  std::uint64_t calls = 0;
  std::uint64_t timed_calls = 0;  ///< Those that `seconds` is of.
  double seconds = 0;
  Figures figures;
};

struct ShimRequest {
  NativeChoice subject;
  bool record = false;
  bool check = false;
  std::uint64_t check_every = 0;  ///< Calls; 0 is as many as there are blocks.
};

/// Names the folder that holds the ShimRequest, and receives the journals.
inline constexpr const char* kShimFolderVariable = "HEAPVET_PRELOAD_FOLDER";
inline constexpr const char* kShimRequestFile = "request.json";

}  // namespace heapvet
