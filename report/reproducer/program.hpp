#pragma once

#include <string>

#include "checker/verdict/report.hpp"

namespace heapvet {

/// The C that follows a reproducer's opening comment: its setting, and a main() that makes the
/// finding's calls through kit/reproducer.h. Throws UserError if the trace cannot be played.
std::string reproducer_program(const Build& build, const ReportedFinding& finding);

}  // namespace heapvet
