#pragma once

#include <string>
#include <vector>
#include "base/error.hpp"
#include "checker/verdict/report.hpp"

namespace heapvet {

/// The values of --format, for the commands that end in a report.
std::vector<std::string> format_names();

/// Prints the report in one of those formats, and returns the exit status for its verdict.
ExitStatus print_report(const Report& report, const std::string& format);
ExitStatus status_of(const Report& report);

/// If the command line asks for a report on one subject in a --format that programs read, prints a
/// not-checked report in it: they get one whatever went wrong.
void report_refusal(const std::vector<std::string>& words, const std::string& reason);

}  // namespace heapvet
