#include "grading/marks/conduct.hpp"

#include <algorithm>
#include <random>

#include "base/error.hpp"
#include "checker/run/driver.hpp"

namespace heapvet {
namespace {

constexpr unsigned kEverydayTraces = 20;

/// Only malloc and free, of 1 to 512 bytes. Marks rest on these, so no seed changes them.
Trace everyday_trace(unsigned length) {
  std::mt19937 random(length);
  Trace trace;
  std::vector<BlockId> live;
  for (BlockId block = 0; block < length; ++block) {
    if (live.empty() || random() % 5 < 3) {
      const Bytes largest = Bytes{32} << (random() % 5);
      trace.calls.push_back({.op = Op::Malloc, .block = block, .size = 1 + random() % largest});
      live.push_back(block);
    } else {
      std::swap(live[random() % live.size()], live.back());
      trace.calls.push_back({.op = Op::Free, .block = live.back()});
      live.pop_back();
    }
  }
  return trace;
}

/// Either the heap is ruined, or the subject did no allocating of its own.
bool is_breakdown(const Finding& finding) {
  const Rule& rule = *finding.violation.rule;
  return finding.severity == Severity::Fault &&
         (finding.ruins_heap() || rule.has(Trait::FailsToServe));
}

void record_breakdowns(const Build& build, PartConduct& conduct) {
  std::vector<Trace> traces(kEverydayTraces);
  for (unsigned index = 0; index < kEverydayTraces; ++index)
    traces[index] = everyday_trace(index + 1);
  conduct.everyday_traces = kEverydayTraces;
  try {
    for (const Play& play : play_all(build, traces).plays) {
      const auto found = std::ranges::find_if(play.findings, is_breakdown);
      if (found != play.findings.end()) conduct.breakdowns.push_back(found->violation.rule);
    }
  } catch (const UserError&) {
    conduct.breakdowns.assign(kEverydayTraces, nullptr);  // It could not even be loaded.
  }
}

}  // namespace

PartConduct observe_conduct(const Report& report, std::size_t part, const Rubric& rubric) {
  const Part& judged = report.prepared->parts.at(part);

  PartConduct conduct;
  if (report.has_fault_in(part)) record_breakdowns(judged.build, conduct);
  if (rubric.utilisation.points == 0 && rubric.throughput.points == 0) return conduct;
  if (!conduct.breakdowns.empty() && conduct.breakdowns.size() == conduct.everyday_traces) {
    conduct.performance.trouble = "it gets through no short, ordinary trace";
  } else {
    const bool timed = rubric.clock && rubric.throughput.points > 0;
    conduct.performance = measure_performance(*report.prepared, judged, timed);
  }
  return conduct;
}

}  // namespace heapvet
