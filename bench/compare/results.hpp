#pragma once

#include "checker/measure/steps.hpp"
#include "checker/measure/trial.hpp"

namespace heapvet {

/// One column of every format.
struct Measure {
  enum class Unit { Nanoseconds, Count, Share, Size };
  const char* key;
  const char* heading;
  Unit unit;
};

std::span<const Measure> all_measures();

std::string_view name_of(Ending ending);

/// "constant", "linear in free blocks".
std::string describe(const CostGrowth& cost);

struct SubjectResults {
  std::string name;
  std::vector<Measurement> measurements;  ///< In the order of the workloads.
  std::vector<CostGrowth> costs;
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

/// Takes every measure of every contender on every load. Ctrl-C ends it early, with what it has.
BenchResults measure_all(const std::vector<Contender>& contenders,
                         const std::vector<BenchLoad>& loads, std::uint64_t repeats,
                         const TrialOptions& options);

}  // namespace heapvet
