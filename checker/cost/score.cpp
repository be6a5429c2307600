
#include <fmt/core.h>

#include <cmath>

#include "base/error.hpp"
#include "checker/cost/costs.hpp"
#include "checker/measure/steps.hpp"
#include "checker/measure/trial.hpp"

namespace heapvet {
namespace {

void count_performance(const Build& build, Performance& performance) {
  std::vector<Trace> traces;
  for (const Workload& workload : all_workloads()) {
    traces.push_back(workload_trace(workload, workload.small));
  }
  const std::vector<CountedPlay> plays = count_steps(build, traces);
  const auto count = static_cast<double>(plays.size());
  for (std::size_t index = 0; index < plays.size(); ++index) {
    const CountedPlay& play = plays[index];
    performance.steps_per_call += steps_per_call(play) / count;
    if (play.failure.empty() && play.peak_heap >= play.peak_live) {
      performance.utilisation +=
          static_cast<double>(play.peak_live) / static_cast<double>(play.peak_heap) / count;
    } else if (performance.trouble.empty()) {
      performance.trouble = fmt::format("{}: {}", all_workloads()[index].name, play.failure);
    }
  }
}

}  // namespace

double measure_slowdown(const Prepared& prepared, const Part& part) {
  constexpr int kRepeats = 3;
  constexpr std::uint64_t kMoreRounds = 10;
  const TrialOptions options{.cut_off = 0.05};
  const std::array<Contender, 2> pair = {contender_of(part, prepared.subject),
                                         contenders_for(reference_for(prepared), "").front()};
  double logarithms = 0;
  for (const Workload& workload : all_workloads()) {
    WorkloadSize size = workload.small;
    size.rounds *= kMoreRounds;
    const BenchLoad load = workload_load(workload, size);
    std::array<Measurement, 2> times;
    for (std::size_t turn = 0; turn < pair.size() * kRepeats; ++turn) {
      const std::size_t side = turn % pair.size();
      add_timing(times[side], run_trial(pair[side], load, true, options));
      if (times[side].repeats.empty()) {
        throw UserError("{} was not timed on {}: {}", pair[side].name, workload.name,
                        times[side].detail);
      }
    }
    logarithms += std::log(*times[0].figure("ns_per_call") / *times[1].figure("ns_per_call"));
  }
  return std::exp(logarithms / static_cast<double>(all_workloads().size()));
}

Performance measure_performance(const Prepared& prepared, const Part& part, bool with_throughput) {
  Performance performance;
  try {
    count_performance(part.build, performance);
    if (with_throughput) performance.throughput = 1 / measure_slowdown(prepared, part);
  } catch (const UserError& error) {
    if (performance.trouble.empty()) performance.trouble = error.what();
  }
  return performance;
}

}  // namespace heapvet
