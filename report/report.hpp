#pragma once

#include <nlohmann/json_fwd.hpp>

#include "checker/verdict/report.hpp"

namespace heapvet {

/// "pass", "fail" or "not-checked".
std::string_view name_of(Verdict verdict);

/// What `--format json` prints; docs/reports.md lists the fields.
nlohmann::json to_json(const Report& report);

/// The same, as text.
std::string json_report(const Report& report);

/// Indented, with a last line feed. It is valid UTF-8 and safe on a terminal whatever it holds.
std::string json_text(const nlohmann::json& value);

/// JUnit XML, with a test case for each rule that was applied.
std::string junit_report(const Report& report);

inline const std::vector<std::string> kListKinds = {"variants", "labs", "rules", "workloads"};

/// `heapvet list`, as "text" or "json". `only` is one of those kinds, or empty for all.
void print_listing(const std::string& only, const std::string& format);

/// Writes each finding's trace and reproducer into `out` (by default a folder in the cache), and
/// notes their paths in the report. What cannot be written becomes one of the report's notes.
void save_findings(Report& report, const fs::path& out);

/// The same, into the working directory, for a folder that goes to another machine: the
/// reproducers name nothing outside it.
void save_findings_to_send(Report& report);

// Both give one self-contained page. What is named `html` must be escaped already.

/// The `html` format. `marks_html` goes under the verdict.
std::string html_report(const Report& report, std::string_view marks_html);

/// A page without scripts, in the same style.
std::string html_page(std::string_view title, std::string_view body_html);

}  // namespace heapvet
