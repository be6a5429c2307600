#pragma once

#include "grading/store/result.hpp"

namespace heapvet {

/// A header and a row for each result, as RFC 4180 has it.
std::string grades_csv(const std::vector<StudentResult>& results);

/// The same after the byte-order mark by which Excel knows UTF-8, where there is more than ASCII.
std::string grades_file_text(const std::vector<StudentResult>& results);

/// For the terminal: the counts, the commonest faults, and what needs the instructor's eye.
std::string class_summary(const std::vector<StudentResult>& results);

/// Writes grades.csv and overview.html, and returns what to tell the user.
std::string write_class_tables(const std::vector<StudentResult>& results, const fs::path& out);

/// The header and the row of one submission that was checked by itself.
std::string csv_report(const Report& report);

}  // namespace heapvet
