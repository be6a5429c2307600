#include <fmt/core.h>

#include <nlohmann/json.hpp>

#include "base/text/escape.hpp"
#include "bench/format/formats.hpp"

namespace heapvet {
namespace {

using BenchJson = nlohmann::json;

BenchJson number_or_null(std::optional<double> value) {
  if (!value) return nullptr;
  const auto whole = static_cast<std::uint64_t>(*value);
  return static_cast<double>(whole) == *value ? BenchJson(whole) : BenchJson(*value);
}

BenchJson measurement_json(const Measurement& measurement, const WorkloadShown& workload) {
  BenchJson json = {{"workload", workload.name},
                    {"status", name_of(measurement.ending)},
                    {"detail", measurement.detail},
                    {"calls", measurement.calls},
                    {"surveyed_calls", measurement.surveyed_calls},
                    {"repeats", measurement.repeats}};
  for (const Measure& measure : all_measures()) {
    json[measure.key] = number_or_null(measurement.figure(measure.key));
  }
  return json;
}

BenchJson subject_json(const BenchResults& results, const SubjectResults& subject) {
  BenchJson json = {{"name", subject.name},
                    {"time_ratio", number_or_null(time_ratio(results, subject))},
                    {"results", BenchJson::array()},
                    {"cost_growth", nullptr}};
  for (std::size_t workload = 0; workload < results.workloads.size(); ++workload) {
    json["results"].push_back(
        measurement_json(subject.measurements[workload], results.workloads[workload]));
  }
  for (const CostGrowth& cost : subject.costs) {
    json["cost_growth"][std::string(name_of(cost.op))] = {
        {"growth", name_of(cost.growth)},
        {"in", cost.growth == Growth::Constant ? BenchJson() : BenchJson(name_of(cost.crowd))},
        {"request", cost.request},
        {"blocks", kCrowdSizes},
        {"steps", cost.steps}};
  }
  return json;
}

}  // namespace

std::string bench_json(const BenchResults& results) {
  BenchJson json = {{"schema", kBenchSchema},
                    {"processor", results.processor},
                    {"cut_off_seconds", results.cut_off},
                    {"interrupted", results.interrupted},
                    {"reference", results.subjects[results.reference].name},
                    {"notes", results.notes}};
  for (const WorkloadShown& workload : results.workloads) {
    json["workloads"].push_back({{"name", workload.name}, {"parameters", workload.parameters}});
  }
  for (const SubjectResults& subject : results.subjects) {
    json["subjects"].push_back(subject_json(results, subject));
  }
  return json.dump(2, ' ', false, BenchJson::error_handler_t::replace) + '\n';
}

std::string bench_csv(const BenchResults& results) {
  std::string csv = "subject,workload,status,calls,repeats";
  for (const Measure& measure : all_measures()) csv += fmt::format(",{}", measure.key);
  csv += ",malloc_growth,free_growth,detail,schema\r\n";
  for (const SubjectResults& subject : results.subjects) {
    for (std::size_t workload = 0; workload < results.workloads.size(); ++workload) {
      const Measurement& measurement = subject.measurements[workload];
      csv += fmt::format("{},{},{},{},{}", csv_field(subject.name),
                         csv_field(results.workloads[workload].name), name_of(measurement.ending),
                         measurement.calls, measurement.repeats.size());
      for (const Measure& measure : all_measures()) {
        const std::optional<double> value = measurement.figure(measure.key);
        csv += value ? fmt::format(",{:.12g}", *value) : ",";
      }
      for (const CostGrowth& cost : subject.costs) csv += ',' + describe(cost);
      if (subject.costs.empty()) csv += ",,";
      csv += fmt::format(",{},{}\r\n", csv_field(measurement.detail), kBenchSchema);
    }
  }
  return csv;
}

}  // namespace heapvet
