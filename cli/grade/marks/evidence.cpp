#include "cli/grade/marks/evidence.hpp"

#include <algorithm>
#include <random>

#include "cli/check/play.hpp"
#include "cli/error.hpp"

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
         (rule.fatal || rule.name == "needless-null" || rule.name == "foreign-memory");
}

void record_breakdowns(const Build& build, PartEvidence& evidence) {
  std::vector<Trace> traces(kEverydayTraces);
  for (unsigned index = 0; index < kEverydayTraces; ++index)
    traces[index] = everyday_trace(index + 1);
  evidence.everyday_traces = kEverydayTraces;
  try {
    for (const Play& play : play_all(build, traces).plays) {
      const auto found = std::find_if(play.findings.begin(), play.findings.end(), is_breakdown);
      if (found != play.findings.end()) evidence.breakdowns.push_back(found->violation.rule);
    }
  } catch (const UserError&) {
    evidence.breakdowns.assign(kEverydayTraces, nullptr);  // It could not even be loaded.
  }
}

}  // namespace

PartEvidence gather_evidence(const Report& report, std::size_t part, const Rubric& rubric) {
  const Part& judged = report.prepared->parts.at(part);
  const auto is_its_fault = [part](const ReportedFinding& finding) {
    return finding.is_in(part) && finding.severity == Severity::Fault;
  };
  PartEvidence evidence;
  if (std::any_of(report.findings.begin(), report.findings.end(), is_its_fault)) {
    record_breakdowns(judged.build, evidence);
  }
  if (rubric.utilisation.points == 0 && rubric.throughput.points == 0) return evidence;
  if (!evidence.breakdowns.empty() && evidence.breakdowns.size() == evidence.everyday_traces) {
    evidence.performance.trouble = "it gets through no short, ordinary trace";
  } else {
    const bool timed = rubric.clock && rubric.throughput.points > 0;
    evidence.performance = measure_performance(*report.prepared, judged, timed);
  }
  return evidence;
}

}  // namespace heapvet
