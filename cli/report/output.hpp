#pragma once

#include <string>
#include <vector>

#include "cli/check/report.hpp"

namespace heapvet {

/// Writes each finding's trace and reproducer into `out` (by default a folder in the cache), and
/// notes their paths in the report. What cannot be written becomes one of the report's notes.
void save_findings(Report& report, const fs::path& out);

/// The same, into the working directory, for a folder that goes to another machine: the
/// reproducers name nothing outside it.
void save_findings_to_send(Report& report);

/// One of these at namespace scope adds a value of --format.
struct FormatRegistration {
  FormatRegistration(const char* name, std::string (*render)(const Report&)) noexcept;
};

std::vector<std::string> format_names();
std::string render(const Report& report, const std::string& format);

/// The report for people. The `text` format is this, in colour if stdout is a terminal.
std::string text_report(const Report& report, bool colour);

/// Null if the report has no build.
const Part* part_of(const Report& report, const ReportedFinding& finding);

/// The notes of the report and of its builds, each once.
std::vector<std::string> notes_of(const Report& report);

}  // namespace heapvet
