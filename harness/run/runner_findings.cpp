// How the Runner turns what the judges saw into findings.

#include <algorithm>

#include "harness/run/contract.hpp"
#include "harness/run/inspector.hpp"
#include "harness/run/runner.hpp"
#include "harness/run/severity.hpp"
#include "harness/run/wording.hpp"

namespace heapvet {

void Runner::turn_incidents_into_findings(std::string_view call) {
  for (Incident& incident : guard_.incidents) {
    Violation& violation = incident.violation;
    if (violation.rule->fatal && !incident.isolated) state_ = State::Ended;
    blame_wrong_usable_size(violation, call, live_, *names_);
    const Rule& rule = *violation.rule;
    const auto same_rule = [&](const Finding& finding) {
      return finding.violation.rule == &rule && finding.isolated == incident.isolated;
    };
    if (std::ranges::any_of(findings_, same_rule)) continue;
    const Severity severity = severity_given(excuse_, specification_.severity(rule));
    if (severity == Severity::Off) continue;
    if (violation.message.empty()) {
      violation.message =
          word_incident(violation, call, live_, os_, *names_, guard_.exit_status.value_or(0));
    }
    findings_.push_back({std::move(violation), severity, excuse_,
                         std::max<std::size_t>(steps_, 1) - 1, incident.where, incident.isolated});
  }
  guard_.incidents.clear();
}

std::vector<const Rule*> Runner::rules_applied() const {
  std::vector<const Rule*> rules = contract_->rules();
  std::ranges::copy(inspector_->rules(), std::back_inserter(rules));
  std::erase_if(rules,
                [&](const Rule* rule) { return specification_.severity(*rule) == Severity::Off; });
  return rules;
}

}  // namespace heapvet
