#pragma once

#include "checker/verdict/report.hpp"
#include "report/text/layout.hpp"

namespace heapvet {

/// The report for people.
std::string text_report(const Report& report, bool colour);

/// A warning is brief unless it fails the check.
std::string finding_text(const Report& report, const ReportedFinding& finding, const Paint& paint);

/// The sentence that says why a finding after this trigger is only a warning.
std::string trigger_excuse(Trigger trigger);

/// What a rule means and what usually causes it. Throws UserError, suggesting similar names.
std::string explain_rule(const std::string& typed);

}  // namespace heapvet
