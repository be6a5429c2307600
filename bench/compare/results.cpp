#include "bench/compare/results.hpp"

#include <cmath>

namespace heapvet {

std::span<const Measure> all_measures() {
  using Unit = Measure::Unit;
  static constexpr std::array<Measure, 11> kMeasures = {{
      {"ns_per_call", "ns/call", Unit::Nanoseconds},
      {"spread", "spread", Unit::Share},
      {"worst_call_ns", "worst ns", Unit::Nanoseconds},
      {"steps_per_call", "steps", Unit::Count},
      {"peak_utilisation", "util", Unit::Share},
      {"internal_fragmentation", "internal", Unit::Share},
      {"external_fragmentation", "external", Unit::Share},
      {"free_share", "free", Unit::Share},
      {"os_calls", "OS calls", Unit::Count},
      {"peak_live_bytes", "live", Unit::Size},
      {"peak_heap_bytes", "heap", Unit::Size},
  }};
  return kMeasures;
}

std::string_view name_of(Ending ending) {
  constexpr std::array<std::string_view, 5> kNames = {"finished", "cut-off", "interrupted",
                                                      "exhausted", "failed"};
  return kNames.at(static_cast<std::size_t>(ending));
}

std::string describe(const CostGrowth& cost) {
  if (cost.growth == Growth::Constant) return std::string(name_of(cost.growth));
  return fmt::format("{} in {}", name_of(cost.growth), name_of(cost.crowd));
}

std::optional<double> time_ratio(const BenchResults& results, const SubjectResults& subject,
                                 std::string_view leaving_out) {
  const SubjectResults& reference = results.subjects[results.reference];
  double logarithms = 0;
  int count = 0;
  for (std::size_t workload = 0; workload < results.workloads.size(); ++workload) {
    if (results.workloads[workload].name == leaving_out) continue;
    const auto own = subject.measurements[workload].figure("ns_per_call");
    const auto other = reference.measurements[workload].figure("ns_per_call");
    if (!own || !other) return std::nullopt;
    logarithms += std::log(*own / *other);
    ++count;
  }
  return count == 0 ? std::nullopt : std::optional(std::exp(logarithms / count));
}

}  // namespace heapvet
