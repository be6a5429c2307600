#include "bench/bench.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <csignal>
#include <iterator>

#include "allocators/subjects/registry.hpp"
#include "base/error.hpp"
#include "base/lists.hpp"
#include "bench/compare/results.hpp"
#include "bench/format/formats.hpp"
#include "checker/cost/costs.hpp"

namespace heapvet {
namespace {

std::vector<BenchLoad> chosen_loads(const BenchOptions& options, const fs::path& folder) {
  std::vector<const Workload*> workloads;
  for (const std::string& list : options.workloads) {
    for (const std::string& name : split(list + ',', ','))
      workloads.push_back(&workload_called(name));
  }
  if (workloads.empty() && options.sizes.names_ackermann()) {
    workloads.push_back(&workload_called("ackermann"));
  }
  if (workloads.empty() && options.traces.empty()) {
    for (const Workload& workload : all_workloads()) workloads.push_back(&workload);
  }

  std::vector<BenchLoad> loads;
  loads.reserve(workloads.size() + options.traces.size());
  for (const Workload* workload : workloads) {
    loads.push_back(workload_load(*workload, options.sizes.size_for(*workload)));
  }
  for (const std::string& trace : options.traces) {
    loads.push_back(trace_load(trace, folder / fmt::format("{}.calls", loads.size())));
  }
  return loads;
}

/// The subjects of one benchmark, each once, and the one that their times are a ratio to.
class Lineup {
 public:
  explicit Lineup(const BenchOptions& options) : lab_(options.lab) {
    for (const std::string& subject : options.subjects) add(subject);
    if (options.subjects.empty()) {
      for (const Variant& variant : all_variants()) add(std::string(variant.name));
      for (const std::string& library : library_names()) add(library);
    }
    std::string against = options.against;
    for (const Contender& contender : contenders) {
      if (against.empty() && !contender.native.module.empty()) {
        against = reference_for(*contender.prepared);
      }
    }
    if (against.empty() && places_.contains("system")) against = "system";
    if (!against.empty()) reference = add(against);
  }

  std::vector<Contender> contenders;
  std::size_t reference = 0;

 private:
  std::size_t add(const std::string& subject) {
    const auto [place, is_new] =
        places_.emplace(subject == "glibc" ? "system" : subject, contenders.size());
    if (is_new) append(contenders, contenders_for(place->first, lab_));
    return place->second;
  }

  std::string lab_;
  std::map<std::string, std::size_t> places_;
};

/// The fewer the runs, the longer each may take, so that the whole stays under a minute.
double chosen_cut_off(const BenchOptions& options, std::size_t pairs) {
  if (options.cut_off == kAutomaticCutOff) {
    if (options.sizes.names_ackermann()) return 0;  // Its answer is wanted.
    return std::clamp(14 / static_cast<double>(pairs), 0.15, 2.0);
  }
  if (options.cut_off >= 0 && options.cut_off <= 1e6) return options.cut_off;
  throw UserError("--time must be from 0 (no cut-off) to 1000000 seconds");
}

void deliver_results(const BenchResults& results, const BenchOptions& options) {
  const std::string& format = options.format;
  const auto render = format == "json"   ? bench_json
                      : format == "csv"  ? bench_csv
                      : format == "html" ? bench_html
                                         : bench_text;
  const std::string text = render(results);
  fmt::print("{}", text);
  if (options.out.empty()) return;
  write_file(fs::path(options.out) / ("bench." + (render == bench_text ? "txt" : format)), text);
}

}  // namespace

int run_bench(const BenchOptions& options) {
  if (options.repeats == 0 || options.repeats > 1000) {
    throw UserError("--repeats must be from 1 to 1000");
  }
  const WorkFolder folder;
  TrialOptions trial{options.memory.parsed()};
  trial.huge_pages = !options.small_pages;
  trial.shared_folder = folder.path();
  const std::vector<BenchLoad> loads = chosen_loads(options, folder.path());
  const Lineup lineup(options);
  trial.cut_off = chosen_cut_off(options, lineup.contenders.size() * loads.size());

  BenchResults results = measure_all(lineup.contenders, loads, options.repeats, trial);
  results.reference = lineup.reference;
  for (const Contender& contender : lineup.contenders) {
    if (trial.memory.memory != 0 && !contender.native.library.empty()) {
      results.notes.push_back(fmt::format("-s does not limit {}", contender.name));
    }
  }
  deliver_results(results, options);

  if (results.interrupted) return 128 + SIGINT;
  for (const SubjectResults& subject : results.subjects) {
    for (const Measurement& measurement : subject.measurements) {
      if (measurement.ending == Ending::Failed) return kFailed;
    }
  }
  return kPassed;
}

}  // namespace heapvet
