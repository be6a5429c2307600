#pragma once

#include <string>

#include "checker/verdict/report.hpp"
#include "report/text/layout.hpp"

namespace heapvet {

/// A warning is brief unless it fails the check.
std::string finding_text(const Report& report, const ReportedFinding& finding, const Paint& paint);

/// The sentence that says why a finding after this trigger is only a warning.
std::string trigger_excuse(Trigger trigger);

}  // namespace heapvet
