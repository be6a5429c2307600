#include "checker/triage/triage.hpp"

#include "invariants/assert.hpp"
#include "invariants/contract/rules.hpp"
#include "invariants/model/outside/rules.hpp"

namespace heapvet {
namespace {

bool has_call(const Trace& trace, std::initializer_list<Op> ops) {
  return std::ranges::find_first_of(trace.calls, ops, {}, &Call::op) != trace.calls.end();
}

bool is_judged_from_outside(const Specification& specification) {
  return std::ranges::any_of(specification.models, [](const ModelChoice& model) {
    return model.name == "free-stretches" || model.name == "unwalked-gaps";
  });
}

/// If even its first block is not its own, every other failure is that of the memory's real owner.
bool has_no_heap(const Problem& problem) {
  return problem.finding.violation.rule == &contract::kForeignMemory &&
         problem.finding.severity > Severity::Warning && problem.trace.calls.size() == 1 &&
         problem.trace.calls[0].size == 1;
}

/// Whether a finding in one part of a submission comes from code that another part shares.
bool is_shared(const ReportedFinding& one, const ReportedFinding& other) {
  if (one.severity != other.severity || one.trigger != other.trigger) return false;
  const auto trusts_break = [](const ReportedFinding& finding) {
    return finding.rule->fatal && has_call(finding.trace, {Op::MoveBreak});
  };
  if (trusts_break(one) && trusts_break(other)) return true;
  return one.rule == other.rule && one.location && other.location &&
         one.location->file == other.location->file &&
         one.location->function == other.location->function;
}

/// Empty for a finding that stands by itself.
std::string_view mistake_behind(const Problem& problem, const Specification& specification) {
  // A trace that is too short to show the buddies at work gives the milder of these two.
  const Rule* const rule = problem.finding.violation.rule;
  if (!problem.finding.trigger && (rule == &kLostCapacity || rule == &kEarlyMilestone))
    return "capacity";
  if (problem.finding.severity == Severity::Warning) return {};
  // A pointer that is taken for a block's start damages whatever it happens to point at.
  if (has_call(problem.trace, {Op::FreeAgain, Op::FreeForeign, Op::FreeInside})) return "odd free";
  // From outside, a missed merge, a missed split and a poor search all show only as growth.
  return rule->has(Trait::ShowsAsGrowth) && is_judged_from_outside(specification) ? "growth" : "";
}

bool says_more(const Problem& left, const Problem& right) {
  if (left.finding.severity != right.finding.severity) {
    return left.finding.severity > right.finding.severity;
  }
  return left.trace.calls.size() < right.trace.calls.size();
}

}  // namespace

std::vector<Problem> one_for_each_mistake(std::vector<Problem> problems,
                                          const Specification& specification) {
  if (const auto found = std::ranges::find_if(problems, has_no_heap); found != problems.end())
    return {*found};
  std::vector<Problem> kept;
  std::map<std::string_view, std::size_t> places;
  for (Problem& problem : problems) {
    const std::string_view mistake = mistake_behind(problem, specification);
    const auto [place, added] = places.try_emplace(mistake, kept.size());
    if (added || mistake.empty()) {
      kept.push_back(std::move(problem));
    } else if (says_more(problem, kept[place->second])) {
      kept[place->second] = std::move(problem);
    }
  }
  return kept;
}

void file_finding(Report& report, std::size_t part, ReportedFinding finding) {
  HEAPVET_ASSERT(finding.rule != nullptr && finding.severity != Severity::Off);
  const auto same = std::ranges::find_if(report.findings, [&](const ReportedFinding& earlier) {
    return earlier.part != part && is_shared(earlier, finding);
  });
  if (same != report.findings.end()) {
    same->other_parts.insert(part);
    return;
  }
  finding.part = part;
  report.findings.push_back(std::move(finding));
}

}  // namespace heapvet
