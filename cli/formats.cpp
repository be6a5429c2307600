#include "cli/command.hpp"

#include <fmt/core.h>
#include <algorithm>
#include "grading/platforms/platforms.hpp"
#include "grading/tables/tables.hpp"
#include "report/report.hpp"
#include "report/text/layout.hpp"
#include "report/text/text.hpp"

namespace heapvet {
namespace {

struct Format {
  std::string_view name;
  std::string (*render)(const Report&);
};

constexpr Format kFormats[] = {
    {"autolab", autolab_results},
    {"classroom", classroom_results},
    {"csv", csv_report},
    {"gradescope", gradescope_results},
    {"html", [](const Report& report) { return html_report(report, ""); }},
    {"json", json_report},
    {"junit", junit_report},
    {"prairielearn", prairielearn_results},
    {"text", [](const Report& report) { return text_report(report, stdout_takes_colour()); }},
};

}  // namespace

std::vector<std::string> format_names() {
  std::vector<std::string> names;
  for (const Format& format : kFormats) names.emplace_back(format.name);
  return names;
}

ExitStatus print_report(const Report& report, const std::string& format) {
  const Format* const chosen = std::ranges::find(kFormats, format, &Format::name);
  if (chosen != std::end(kFormats)) fmt::print("{}", chosen->render(report));
  return status_of(report);
}

ExitStatus status_of(const Report& report) {
  if (report.verdict == Verdict::NotChecked) return kNotChecked;
  return report.verdict == Verdict::Fail ? kFailed : kPassed;
}

void report_refusal(const std::vector<std::string>& words, const std::string& reason) {
  constexpr std::array<std::string_view, 4> kReporting = {"check", "fuzz", "replay", "shrink"};
  if (words.empty() || std::ranges::count(kReporting, words[0]) == 0) return;
  std::string format;
  for (std::size_t index = 1; index < words.size(); ++index) {
    if (words[index - 1] == "--format") format = words[index];
    if (words[index].starts_with("--format="))
      format = words[index].substr(words[index].find('=') + 1);
  }
  if (format != "text") print_report({.reason = reason}, format);
}

}  // namespace heapvet
