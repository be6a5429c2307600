#include <algorithm>

#include "base/lists.hpp"
#include "base/text/escape.hpp"
#include "grading/tables/tables.hpp"

namespace heapvet {
namespace {

std::string csv_row(const std::vector<std::string>& cells) {
  std::string row;
  for (const std::string& cell : cells) row += csv_field(terminal_line(cell)) + ',';
  row.pop_back();
  return row + "\r\n";
}

std::string rules_of_severity(const StudentResult& result, std::string_view severity) {
  std::string rules;
  for (const StudentResult::Broken& broken : result.broken) {
    if (broken.severity == severity) rules += (rules.empty() ? "" : " ") + broken.rule;
  }
  return rules;
}

/// A submission that never found its lab has the default lines, which need no columns.
std::vector<std::string> mark_columns(const std::vector<StudentResult>& results) {
  std::vector<std::string> names;
  for (const StudentResult& result : results) {
    if (result.verdict == "not-checked") continue;
    for (const auto& line : result.lines) add_once(names, line.first);
  }
  return names;
}

}  // namespace

std::string grades_csv(const std::vector<StudentResult>& results) {
  const std::vector<std::string> columns = mark_columns(results);
  std::vector<std::string> header = {"submission", "name",  "id",        "late",
                                     "verdict",    "score", "max_score", "lab"};
  append(header, columns);
  header.insert(header.end(), {"faults", "deviations", "warnings", "reason", "feedback"});

  std::string text = csv_row(header);
  for (const StudentResult& result : results) {
    const Student& student = result.student;
    std::vector<std::string> cells = {student.submission,
                                      student.name,
                                      student.id,
                                      student.late ? "yes" : "",
                                      result.verdict,
                                      points_text(result.score),
                                      points_text(result.max_score),
                                      result.lab};
    for (const std::string& column : columns) {
      const auto line =
          std::ranges::find(result.lines, column, [](auto& one) { return one.first; });
      cells.push_back(line == result.lines.end() ? "" : points_text(line->second));
    }
    for (const char* severity : {"fault", "deviation", "warning"}) {
      cells.push_back(rules_of_severity(result, severity));
    }
    cells.push_back(result.reason);
    cells.push_back(result.result_name.empty()
                        ? ""
                        : (results_folder("") / result.result_name / "report.html").string());
    text += csv_row(cells);
  }
  return text;
}

std::string grades_file_text(const std::vector<StudentResult>& results) {
  const std::string text = grades_csv(results);
  const auto is_ascii = [](unsigned char letter) { return letter < 0x80; };
  return std::ranges::all_of(text, is_ascii) ? text : "\xEF\xBB\xBF" + text;
}

std::string csv_report(const Report& report) {
  return grades_csv({summarise(report, mark(report), {report.subject})});
}

}  // namespace heapvet
