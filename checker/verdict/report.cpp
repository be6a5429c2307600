#include "checker/verdict/report.hpp"

#include <algorithm>

namespace heapvet {

bool Report::counts(const ReportedFinding& finding) const {
  return strict || finding.severity > Severity::Warning;
}

bool Report::fails() const {
  return std::ranges::any_of(findings, [&](const auto& finding) { return counts(finding); });
}

bool Report::has_fault_in(std::size_t part) const {
  return std::ranges::any_of(findings, [&](const ReportedFinding& finding) {
    return finding.is_in(part) && finding.severity == Severity::Fault;
  });
}

const Part* Report::part_of(const ReportedFinding& finding) const {
  return prepared && finding.part < prepared->parts.size() ? &prepared->parts[finding.part]
                                                           : nullptr;
}

void Report::conclude() {
  verdict = fails() ? Verdict::Fail : Verdict::Pass;
  // A slip on ordinary calls matters more than one after an edge case.
  const auto gravity = [](const ReportedFinding& one) {
    return std::pair(one.severity, !one.trigger);
  };
  // By insertion, as the order among equals is to stay and libstdc++ 12's stable_sort warns.
  for (auto next = findings.begin(); next != findings.end(); ++next) {
    const auto place =
        std::ranges::upper_bound(findings.begin(), next, gravity(*next), std::greater(), gravity);
    std::rotate(place, next, next + 1);
  }
}

void Report::give_up(std::string why) {
  verdict = Verdict::NotChecked;
  reason = std::move(why);
  findings.clear();
}

}  // namespace heapvet
