#pragma once

#include "checker/verdict/report.hpp"

namespace heapvet {

/// Writes each finding's trace and reproducer into `out` (by default a folder in the cache), and
/// notes their paths in the report. What cannot be written becomes one of the report's notes.
void save_findings(Report& report, const fs::path& out);

/// The same, into the working directory, for a folder that goes to another machine: the
/// reproducers name nothing outside it.
void save_findings_to_send(Report& report);

}  // namespace heapvet
