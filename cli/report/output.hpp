#pragma once

#include <string>
#include <vector>

#include "cli/check/report.hpp"

namespace heapvet {

/// Writes each finding's trace and reproducer into `out` (by default a folder in the cache), and
/// notes their paths in the report.
void save_findings(Report& report, const fs::path& out);

/// One of these at namespace scope adds a value of --format.
struct FormatRegistration {
  FormatRegistration(const char* name, std::string (*render)(const Report&)) noexcept;
};

std::vector<std::string> format_names();
std::string render(const Report& report, const std::string& format);

}  // namespace heapvet
