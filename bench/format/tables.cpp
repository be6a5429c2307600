#include "bench/format/formats.hpp"

#include <cmath>

#include "base/text/numbers.hpp"

namespace heapvet {
namespace {

std::string figure_text(const Measurement& measurement, const Measure& measure) {
  const std::optional<double> value = measurement.figure(measure.key);
  if (!value) return "-";
  if (measure.unit == Measure::Unit::Share) return fmt::format("{:.0f}%", *value * 100);
  if (measure.unit == Measure::Unit::Size) return size_text(static_cast<Bytes>(*value));
  if (measure.unit == Measure::Unit::Nanoseconds) return rounded_text(*value);
  return count_text(static_cast<std::uint64_t>(std::round(*value)));
}

std::string time_cell(const Measurement& measurement) {
  const std::optional<double> time = measurement.figure("ns_per_call");
  if (!time) return std::string(name_of(measurement.ending));
  return (measurement.ending == Ending::Finished ? "" : "*") + rounded_text(*time);
}

std::string ratio_cell(std::optional<double> ratio) {
  if (!ratio) return "-";
  return *ratio < 10 ? fmt::format("{:.2f}", *ratio) : rounded_text(*ratio);
}

}  // namespace

BenchTable workload_table(const BenchResults& results, std::size_t workload) {
  const WorkloadShown& shown = results.workloads[workload];
  BenchTable table{fmt::format("{} ({})", shown.name, shown.parameters), {{"subject"}}};
  for (const Measure& measure : all_measures()) table.rows[0].emplace_back(measure.heading);

  // Subjects with the same thing to say share a line.
  std::vector<std::pair<std::string, std::string>> names_by_detail;
  for (const SubjectResults& subject : results.subjects) {
    const Measurement& measurement = subject.measurements[workload];
    std::vector<std::string>& row = table.rows.emplace_back(1, subject.name);
    for (const Measure& measure : all_measures()) row.push_back(figure_text(measurement, measure));
    row[1] = time_cell(measurement);
    std::string detail = measurement.detail;
    if (detail.empty() && measurement.ending == Ending::Finished &&
        measurement.surveyed_calls < measurement.calls) {
      detail = "the run that measures space was cut off";
    }
    if (detail.empty()) continue;
    const auto same =
        std::ranges::find(names_by_detail, detail, [](auto& one) { return one.first; });
    if (same == names_by_detail.end()) {
      names_by_detail.emplace_back(detail, subject.name);
    } else {
      same->second += ", " + subject.name;
    }
  }
  for (const auto& [detail, names] : names_by_detail) {
    // Ackermann's value is the same for all that finish, and a list of them would bury it.
    const bool is_common = detail.starts_with("A(") && names.find(',') != std::string::npos;
    table.remarks.push_back(
        fmt::format("{}: {}", is_common ? "each that finished" : names, detail));
  }
  return table;
}

BenchTable time_table(const BenchResults& results) {
  BenchTable table{"Nanoseconds a call", {{"subject"}}};
  bool has_scanned = false;
  for (const WorkloadShown& workload : results.workloads) {
    table.rows[0].push_back(workload.name);
    has_scanned |= workload.name == kScannedWorkload && results.workloads.size() > 1;
  }
  table.rows[0].emplace_back("ratio");
  if (has_scanned) table.rows[0].emplace_back("ratio'");

  bool any_cut_off = false;
  for (const SubjectResults& subject : results.subjects) {
    std::vector<std::string>& row = table.rows.emplace_back(1, subject.name);
    for (const Measurement& measurement : subject.measurements) {
      row.push_back(time_cell(measurement));
      any_cut_off |= measurement.ending == Ending::CutOff;
    }
    row.push_back(ratio_cell(time_ratio(results, subject)));
    if (has_scanned) row.push_back(ratio_cell(time_ratio(results, subject, kScannedWorkload)));
  }

  table.remarks.push_back(fmt::format("ratio: time over that of {}, by geometric mean",
                                      results.subjects[results.reference].name));
  if (has_scanned) table.remarks.push_back(fmt::format("ratio': leaving out {}", kScannedWorkload));
  if (any_cut_off) {
    table.remarks.push_back(
        fmt::format("*: cut off after {:.3g} s (--time); the rate so far", results.cut_off));
  }
  return table;
}

BenchTable growth_table(const BenchResults& results) {
  BenchTable table{"Cost growth", {{"subject", "malloc", "steps", "free", "steps"}}};
  for (const SubjectResults& subject : results.subjects) {
    if (subject.costs.empty()) continue;
    std::vector<std::string>& row = table.rows.emplace_back(1, subject.name);
    for (const CostGrowth& cost : subject.costs) {
      row.push_back(describe(cost));
      if (cost.growth != Growth::Constant) row.back() += fmt::format(" of {} B", cost.request);
      row.push_back(
          fmt::format("{} to {}", count_text(cost.steps.front()), count_text(cost.steps.back())));
    }
  }
  table.remarks.push_back(
      fmt::format("steps: memory accesses and basic blocks in a call, among {} and among {} blocks",
                  kCrowdSizes.front(), count_text(kCrowdSizes.back())));
  return table;
}

}  // namespace heapvet
