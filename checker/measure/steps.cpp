#include "checker/measure/steps.hpp"

#include <numeric>

#include "base/lists.hpp"
#include "checker/run/driver.hpp"
#include "harness/workloads/plain_calls.hpp"

namespace heapvet {
namespace {

Trace with_ample_arena(const Build& build, Trace trace) {
  const Specification& specification = build.specification;
  if (!specification.fixed_arena || !specification.offers(Op::Init)) return trace;
  LiveBytes live;
  for (const Call& call : trace.calls) live.apply(call);
  const bool has_own_block = build.variant.empty() && !specification.setups.empty();
  const Call init{.op = Op::Init,
                  .size = std::min(live.ample_arena(), specification.os.budget / 4),
                  .extra = has_own_block ? specification.setups[0].basic_block : 0};
  trace.calls.insert(trace.calls.begin(), init);
  return trace;
}

std::uint64_t median_steps(const CountedPlay& play, const ProbeCalls& calls) {
  const auto first = play.steps.begin() + static_cast<std::ptrdiff_t>(calls.first);
  return median(std::vector(first, first + static_cast<std::ptrdiff_t>(calls.count)));
}

/// The probes of one crowd and request, at each size of crowd.
struct ProbeSeries {
  Crowd crowd;
  Bytes request;
  std::vector<GrowthProbe> probes;
};

/// Adds a curve for each kind of counted call that every probe of the series got to the end of.
void add_curves(const ProbeSeries& series, std::span<const CountedPlay> plays,
                std::vector<CostGrowth>& curves) {
  for (std::size_t kind = 0; kind < series.probes[0].counted.size(); ++kind) {
    CostGrowth cost{series.probes[0].counted[kind].op, {}, series.crowd, series.request};
    for (std::size_t point = 0; point < kCrowdSizes.size(); ++point) {
      const ProbeCalls& calls = series.probes[point].counted[kind];
      if (plays[point].steps.size() < calls.first + calls.count) return;
      cost.steps[point] = median_steps(plays[point], calls);
    }
    cost.growth = classify_growth(cost.steps);
    curves.push_back(cost);
  }
}

/// A heap with many free blocks has as many live ones between them. So what grows with live blocks
/// alone is put down to them, and the smallest request that shows it is the one to name.
bool is_milder(const CostGrowth& one, const CostGrowth& other) {
  const auto rank = [](const CostGrowth& cost) {
    const bool grows = cost.growth != Growth::Constant;
    return std::tuple(cost.growth, grows && cost.crowd == Crowd::LiveBlocks,
                      grows ? ~cost.request : 0, cost.steps.back());
  };
  return rank(one) < rank(other);
}

}  // namespace

double steps_per_call(const CountedPlay& play) {
  const std::vector<std::uint64_t>& steps = play.steps;
  const double sum = std::accumulate(steps.begin(), steps.end(), 0.0);
  return steps.empty() ? 0 : sum / static_cast<double>(steps.size());
}

std::vector<CountedPlay> count_steps(const Build& build, const std::vector<Trace>& traces) {
  StepsJob job = {.default_setup = !build.variant.empty()};
  for (const Trace& trace : traces) job.traces.push_back(with_ample_arena(build, trace));
  return run_job(build, std::move(job));
}

std::vector<CostGrowth> measure_growth(const Build& build, const std::vector<Bytes>& requests) {
  std::vector<ProbeSeries> all_series;
  std::vector<Trace> traces;
  for (const Bytes request : requests) {
    for (const Crowd crowd : {Crowd::LiveBlocks, Crowd::FreeBlocks}) {
      ProbeSeries& series = all_series.emplace_back(ProbeSeries{crowd, request, {}});
      for (const std::uint64_t size : kCrowdSizes) {
        series.probes.push_back(growth_probe(crowd, size, request));
        traces.push_back(series.probes.back().trace);
      }
    }
  }
  const std::vector<CountedPlay> plays = count_steps(build, traces);
  std::vector<CostGrowth> curves;
  for (std::size_t index = 0; index < all_series.size(); ++index) {
    add_curves(all_series[index], std::span(plays).subspan(index * kCrowdSizes.size()), curves);
  }

  std::vector<CostGrowth> worst;
  for (const Op op : {Op::Malloc, Op::Free}) {
    const CostGrowth* found = nullptr;
    for (const CostGrowth& cost : curves) {
      if (cost.op == op && (found == nullptr || is_milder(*found, cost))) found = &cost;
    }
    if (found == nullptr) return {};
    worst.push_back(*found);
  }
  return worst;
}

Trace largest_probe(const Build& build, Crowd crowd, Bytes request) {
  return with_ample_arena(build, growth_probe(crowd, kCrowdSizes.back(), request).trace);
}

}  // namespace heapvet
