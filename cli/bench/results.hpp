#pragma once

#include <span>
#include <string>
#include <vector>

#include "harness/workloads/growth.hpp"
#include "preload/protocol.hpp"

namespace heapvet {

/// One column of every format.
struct Measure {
  enum class Unit { Nanoseconds, Count, Share, Size };
  const char* key;
  const char* heading;
  Unit unit;
};

std::span<const Measure> all_measures();

/// One subject on one workload.
struct Measurement {
  Ending ending = Ending::Finished;
  std::string detail;
  std::uint64_t calls = 0;
  std::uint64_t surveyed_calls = 0;  ///< Those that the measures of space are taken over.
  std::vector<double> repeats;       ///< Nanoseconds a call in each.
  Figures figures;

  std::optional<double> figure(const std::string& key) const;
};

std::string_view name_of(Ending ending);

/// The worst that the probes saw of one operation.
struct CostGrowth {
  Op op = Op::Malloc;
  Growth growth = Growth::Constant;
  Crowd crowd = Crowd::LiveBlocks;
  Bytes request = 0;
  StepCurve steps = {};
};

/// "constant", "linear in free blocks".
std::string describe(const CostGrowth& cost);

struct SubjectResults {
  std::string name;
  std::vector<Measurement> measurements;  ///< In the order of the workloads.
  std::vector<CostGrowth> costs;
};

struct WorkloadShown {
  std::string name;
  std::string parameters;
};

struct BenchResults {
  std::string processor;
  double cut_off = 0;
  bool interrupted = false;
  std::size_t reference = 0;  ///< The subject that ratios are to.
  std::vector<WorkloadShown> workloads;
  std::vector<SubjectResults> subjects;
  std::vector<std::string> notes;
};

/// The workload that an allocator with one list for all large blocks scans by design.
inline constexpr std::string_view kScannedWorkload = "large-range";

/// The geometric mean of a subject's time over the reference's, if both have one on each workload.
std::optional<double> time_ratio(const BenchResults& results, const SubjectResults& subject,
                                 std::string_view leaving_out = {});

}  // namespace heapvet
