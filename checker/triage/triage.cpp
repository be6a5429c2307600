#include "checker/triage/triage.hpp"

#include "invariants/assert.hpp"
#include "invariants/model/outside/rules.hpp"

namespace heapvet {
namespace {

/// Empty for a finding that stands by itself.
std::string_view mistake_behind(const Problem& problem, const Specification& specification) {
  // A trace that is too short to show the buddies at work gives the milder of these two.
  const Rule* const rule = problem.finding.violation.rule;
  if (!problem.finding.trigger && (rule == &kLostCapacity || rule == &kEarlyMilestone))
    return "capacity";
  if (problem.finding.severity == Severity::Warning) return {};
  // A bad free that is taken for a good one damages whatever it happens to point at.
  if (!problem.trace.calls.empty()) {
    const Op last = problem.trace.calls.back().op;
    const bool bad = last == Op::FreeAgain || last == Op::FreeForeign ||
                     (last == Op::FreeInside && !specification.interior_free_frees);
    if (bad) return name_of(last);
  }
  // From outside, a missed merge, a missed split and a poor search all show only as growth.
  const bool grew = rule->has(Trait::ShowsAsGrowth);
  const bool from_outside =
      std::ranges::count(specification.models, "free-stretches", &ModelChoice::name) > 0;
  return grew && from_outside ? "growth" : "";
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
    return earlier.part != part && earlier.rule == finding.rule &&
           earlier.severity == finding.severity && earlier.trigger == finding.trigger &&
           earlier.location && finding.location &&
           earlier.location->file == finding.location->file &&
           earlier.location->function == finding.location->function;
  });
  if (same != report.findings.end()) {
    same->other_parts.insert(part);
    return;
  }
  finding.part = part;
  report.findings.push_back(std::move(finding));
}

}  // namespace heapvet
