#include <fmt/core.h>

#include <algorithm>
#include <cctype>
#include <tuple>

#include "base/lists.hpp"
#include "base/text/escape.hpp"
#include "grading/tables/tables.hpp"
#include "report/report.hpp"

namespace heapvet {
namespace {

struct CommonFinding {
  std::string rule;
  std::string severity;
  std::size_t submissions = 0;
};

/// What fails a submission comes before warnings, which nearly everybody has.
std::vector<CommonFinding> commonest_findings(const std::vector<StudentResult>& results) {
  std::map<std::pair<std::string, std::string>, std::size_t> counts;
  for (const StudentResult& result : results) {
    for (const StudentResult::Broken& broken : result.broken)
      ++counts[{broken.rule, broken.severity}];
  }
  std::vector<CommonFinding> common;
  common.reserve(counts.size());
  for (const auto& [kind, count] : counts) common.push_back({kind.first, kind.second, count});
  std::ranges::sort(common, [](const auto& one, const auto& other) {
    return std::tuple(one.severity == "warning", other.submissions, one.rule, one.severity) <
           std::tuple(other.severity == "warning", one.submissions, other.rule, other.severity);
  });
  return common;
}

std::string verdict_counts(const std::vector<StudentResult>& results) {
  std::map<std::string, std::size_t> counts;
  std::vector<Hundredths> scores;
  for (const StudentResult& result : results) {
    ++counts[result.verdict];
    scores.push_back(result.score);
  }
  std::string text = fmt::format("{} submission{}: {} passed, {} failed, {} not checked.",
                                 results.size(), results.size() == 1 ? "" : "s", counts["pass"],
                                 counts["fail"], counts["not-checked"]);
  return scores.empty() ? text
                        : text + fmt::format(" Median score {}.", points_text(median(scores)));
}

std::vector<std::string> class_cautions(const std::vector<StudentResult>& results) {
  std::vector<std::string> cautions;
  std::map<std::string, std::size_t> labs;
  for (const StudentResult& result : results) {
    if (!result.lab.empty()) ++labs[result.lab];
    if (!result.key.empty()) continue;
    cautions.push_back(fmt::format("{}: {}. Its 0 is no mark; the next run tries it again.",
                                   result.student.submission, result.reason));
  }
  if (labs.size() > 1) {
    std::string list;
    for (const auto& [lab, count] : labs) append_listed(list, fmt::format("{} {}", count, lab));
    cautions.push_back(
        fmt::format("Several labs were found ({}); --lab holds everybody to one.", list));
  }
  return cautions;
}

std::string relative_link(const fs::path& path) {
  std::string link;
  for (const char letter : path.native()) {
    const auto byte = static_cast<unsigned char>(letter);
    const bool plain = byte < 0x80 && (std::isalnum(byte) != 0 || letter == '/' || letter == '.');
    link += plain ? std::string(1, letter) : fmt::format("%{:02X}", byte);
  }
  return link;
}

std::string count_bar(std::size_t count, std::size_t total) {
  return fmt::format(R"(<meter max="{1}" value="{0}" aria-label="{0} of {1}"></meter>&nbsp;{0})",
                     count, total);
}

std::string score_spread_html(const std::vector<StudentResult>& results) {
  std::array<std::size_t, 11> counts = {};
  for (const StudentResult& result : results) {
    const Hundredths tenth = result.score * 10 / std::max<Hundredths>(result.max_score, 1);
    ++counts.at(static_cast<std::size_t>(std::clamp<Hundredths>(tenth, 0, 10)));
  }
  std::string html = "<h2>Scores</h2>\n<table>\n<tr><th>Score</th><th>Submissions</th></tr>\n";
  for (std::size_t tenth = counts.size(); tenth-- > 0;) {
    const std::string band =
        tenth == 10 ? "100%" : fmt::format("{}&ndash;{}%", tenth * 10, tenth * 10 + 9);
    html += fmt::format("<tr><td>{}</td><td>{}</td></tr>\n", band,
                        count_bar(counts.at(tenth), results.size()));
  }
  return html + "</table>\n";
}

std::string commonest_html(const std::vector<StudentResult>& results) {
  const std::vector<CommonFinding> common = commonest_findings(results);
  std::string html = "<h2>Commonest faults</h2>\n";
  if (common.empty()) return html + "<p>Nothing was found.</p>\n";
  html += "<table>\n<tr><th>Rule</th><th>Severity</th><th>Submissions</th><th>Meaning</th></tr>\n";
  for (const CommonFinding& finding : common) {
    const Rule* rule = rule_named(finding.rule);
    html += fmt::format("<tr><td><code>{}</code></td><td>{}</td><td>{}</td><td>{}</td></tr>\n",
                        markup_text(finding.rule), markup_text(finding.severity),
                        count_bar(finding.submissions, results.size()),
                        markup_text(rule != nullptr ? rule->meaning : ""));
  }
  return html + "</table>\n";
}

std::string what_was_wrong(const StudentResult& result) {
  std::string wrong = result.reason;
  for (const StudentResult::Broken& broken : result.broken) {
    if (broken.severity != "warning") wrong += (wrong.empty() ? "" : ", ") + broken.rule;
  }
  if (!wrong.empty()) return wrong;
  for (const std::string& line : result.lines_with_losses) {
    wrong += (wrong.empty() ? "lost points for " : ", ") + line;
  }
  return wrong;
}

std::string students_html(const std::vector<StudentResult>& results) {
  std::string html =
      "<h2>Submissions</h2>\n<table>\n"
      "<tr><th>Student</th><th>Verdict</th><th>Score</th><th>What was wrong</th></tr>\n";
  for (const StudentResult& result : results) {
    const Student& student = result.student;
    html += fmt::format(
        "<tr><td><a href=\"{}\">{}</a> {}{}</td><td>{}</td><td>{}&nbsp;of&nbsp;{}</td>"
        "<td>{}</td></tr>\n",
        relative_link(results_folder("") / result.result_name / "report.html"),
        markup_text(student.name), markup_text(student.id == student.name ? "" : student.id),
        student.late ? " (late)" : "", markup_text(result.verdict), points_text(result.score),
        points_text(result.max_score), markup_text(what_was_wrong(result)));
  }
  return html + "</table>\n";
}

std::string overview_html(const std::vector<StudentResult>& results) {
  std::string body = fmt::format("<h1>Class overview</h1>\n<p>{}</p>\n", verdict_counts(results));
  for (const std::string& caution : class_cautions(results)) {
    body += fmt::format("<p><strong>{}</strong></p>\n", markup_text(caution));
  }
  return html_page("Class overview", body + commonest_html(results) + score_spread_html(results) +
                                         students_html(results));
}

}  // namespace

std::string class_summary(const std::vector<StudentResult>& results) {
  constexpr std::size_t kShown = 5;
  std::string text = verdict_counts(results) + '\n';
  std::size_t shown = 0;
  for (const CommonFinding& finding : commonest_findings(results)) {
    if (finding.severity == "warning" || shown == kShown) break;
    if (shown++ == 0) text += "Commonest faults:\n";
    text += fmt::format("  {:>4}  {}\n", finding.submissions, terminal_line(finding.rule));
  }
  for (const std::string& caution : class_cautions(results)) text += terminal_line(caution) + '\n';
  return text;
}

std::string write_class_tables(const std::vector<StudentResult>& results, const fs::path& out) {
  write_file(out / "overview.html", overview_html(results));
  write_file(out / "grades.csv", grades_file_text(results));
  return fmt::format("{}Marks:    {}\nOverview: {}\n", class_summary(results),
                     terminal_line((out / "grades.csv").string()),
                     terminal_line((out / "overview.html").string()));
}

}  // namespace heapvet
