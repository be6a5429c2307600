

#include "grading/platforms/platforms.hpp"

#include <boost/archive/iterators/base64_from_binary.hpp>
#include <boost/archive/iterators/transform_width.hpp>
#include <nlohmann/json.hpp>

#include "base/text/escape.hpp"
#include "grading/marks/marks.hpp"
#include "report/report.hpp"
#include "report/text/text.hpp"

namespace heapvet {
namespace {

// JSON makes at most three bytes of one, so this stays inside PrairieLearn's 1 MB.
constexpr std::size_t kLongestPlatformReport = 200'000;
constexpr std::size_t kLongestPlatformLine = 3'000;

std::string clipped_text(const std::string& text, std::size_t longest) {
  return text.size() <= longest ? text : valid_utf8(text.substr(0, longest)) + "\n[cut short]\n";
}

/// The files that the report names stay on the platform's machine, where no student can get them.
std::string platform_feedback(Report report) {
  for (ReportedFinding& finding : report.findings) {
    finding.trace_file.clear();
    finding.reproducer_file.clear();
  }
  return clipped_text(text_report(report, false), kLongestPlatformReport);
}

std::string line_feedback(const MarkLine& line) {
  return clipped_text(line.explanation(), kLongestPlatformLine);
}

std::string one_line_json(const nlohmann::json& value) {
  return value.dump(-1, ' ', true, nlohmann::json::error_handler_t::replace);
}

std::string base64_of(const std::string& text) {
  using namespace boost::archive::iterators;
  using Encoder = base64_from_binary<transform_width<std::string::const_iterator, 6, 8>>;
  return std::string(Encoder(text.begin()), Encoder(text.end())) +
         std::string((3 - text.size() % 3) % 3, '=');
}

/// A line of an Actions log that starts with `::` is a command.
std::string quoted_for_actions(const std::string& text) {
  std::string quoted;
  for (const char letter : text) {
    if (quoted.empty() || quoted.back() == '\n') quoted += "| ";
    quoted += letter;
    if (quoted.ends_with("##[")) quoted.insert(quoted.size() - 1, " ");
  }
  return quoted;
}

nlohmann::json classroom_test(const Report& report, const MarkLine& line) {
  nlohmann::json test = {{"name", line.name},
                         {"status", line.deductions.empty() ? "pass" : "fail"},
                         {"score", as_points(line.earned())},
                         {"message", quoted_for_actions(line_feedback(line))},
                         {"filename", ""},
                         {"line_no", 0}};
  if (report.verdict == Verdict::NotChecked) {
    test["status"] = "error";
    test["message"] =
        quoted_for_actions(clipped_text(terminal_text(report.reason), kLongestPlatformLine));
    return test;
  }
  // Of a failed test, the reporter prints this field and not the message.
  test["test_code"] = test["message"];
  for (const Deduction& deduction : line.deductions) {
    if (!deduction.finding || !report.findings.at(*deduction.finding).location) continue;
    const Location& place = *report.findings[*deduction.finding].location;
    test["filename"] = place.file;
    test["line_no"] = place.line;
    break;
  }
  return test;
}

}  // namespace

std::string gradescope_results(const Report& report) {
  const Marks marks = mark(report);
  nlohmann::json tests = nlohmann::json::array();
  for (const MarkLine& line : marks.lines) {
    tests.push_back({{"name", line.name},
                     {"name_format", "text"},
                     {"score", as_points(line.earned())},
                     {"max_score", as_points(line.most)},
                     {"status", line.deductions.empty() ? "passed" : "failed"},
                     {"output", line_feedback(line)},
                     {"output_format", "text"},
                     {"visibility", "visible"}});
  }
  // Without the formats, Gradescope would render a student's text as HTML.
  return json_text({{"score", as_points(marks.earned())},
                    {"output", platform_feedback(report)},
                    {"output_format", "text"},
                    {"test_output_format", "text"},
                    {"test_name_format", "text"},
                    {"tests", tests},
                    {"leaderboard", {{{"name", "Score"}, {"value", as_points(marks.earned())}}}}});
}

std::string autolab_results(const Report& report) {
  const Marks marks = mark(report);
  nlohmann::json scores = nlohmann::json::object();
  for (const MarkLine& line : marks.lines) scores[line.name] = as_points(line.earned());
  const nlohmann::json last_line = {
      {"scores", scores}, {"scoreboard", nlohmann::json::array({as_points(marks.earned())})}};
  return platform_feedback(report) + '\n' + marks_text(marks) + one_line_json(last_line) + '\n';
}

std::string prairielearn_results(const Report& report) {
  if (report.verdict == Verdict::NotChecked) {
    const std::string reason = clipped_text(terminal_text(report.reason), kLongestPlatformLine);
    return json_text({{"gradable", false},
                      {"format_errors", nlohmann::json::array({reason})},
                      {"output", platform_feedback(report)}});
  }
  const Marks marks = mark(report);
  nlohmann::json tests = nlohmann::json::array();
  for (const MarkLine& line : marks.lines) {
    tests.push_back({{"name", line.name},
                     {"points", as_points(line.earned())},
                     {"max_points", as_points(line.most)},
                     {"message", line_feedback(line)}});
  }
  return json_text({{"gradable", true},
                    {"score", as_points(marks.earned()) / as_points(marks.most())},
                    {"output", platform_feedback(report)},
                    {"tests", tests}});
}

std::string classroom_results(const Report& report) {
  const Marks marks = mark(report);
  nlohmann::json tests = nlohmann::json::array();
  for (const MarkLine& line : marks.lines) tests.push_back(classroom_test(report, line));
  const std::string_view status =
      report.verdict == Verdict::NotChecked ? "error" : name_of(report.verdict);
  return base64_of(one_line_json({{"version", 1},
                                  {"status", status},
                                  {"max_score", as_points(marks.most())},
                                  {"tests", tests}})) +
         '\n';
}

}  // namespace heapvet
