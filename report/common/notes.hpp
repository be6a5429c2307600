#pragma once

#include <string>
#include <vector>
#include "checker/verdict/report.hpp"

namespace heapvet {

/// The notes of the report and of its builds, as sentences, each once.
std::vector<std::string> notes_of(const Report& report);
std::vector<std::string> notes_of(const Report& report, const ReportedFinding& finding);

}  // namespace heapvet
