#include <fmt/core.h>

#include <nlohmann/json.hpp>

#include "base/lists.hpp"
#include "base/text/escape.hpp"
#include "grading/marks/marks.hpp"

namespace heapvet {

double as_points(Hundredths amount) { return static_cast<double>(amount) / 100; }

std::string points_text(Hundredths amount) { return fmt::format("{}", as_points(amount)); }

std::string MarkLine::explanation() const {
  std::string text = remark.empty() ? "" : terminal_text(remark) + '\n';
  for (const Deduction& deduction : deductions) {
    text += fmt::format("-{}  {}\n", points_text(deduction.lost), terminal_line(deduction.reason));
  }
  return text;
}

nlohmann::json to_json(const Marks& marks) {
  nlohmann::json lines = nlohmann::json::array();
  for (const MarkLine& line : marks.lines) {
    nlohmann::json deductions = nlohmann::json::array();
    for (const Deduction& deduction : line.deductions) {
      deductions.push_back({{"points", as_points(deduction.lost)},
                            {"reason", deduction.reason},
                            {"finding", nullptr}});
      if (deduction.finding) deductions.back()["finding"] = *deduction.finding;
    }
    lines.push_back({{"name", line.name},
                     {"score", as_points(line.earned())},
                     {"max_score", as_points(line.most)},
                     {"remark", line.remark},
                     {"deductions", deductions}});
  }
  return lines;
}

std::string marks_text(const Marks& marks) {
  std::string text =
      fmt::format("Score: {} of {}\n", points_text(marks.earned()), points_text(marks.most()));
  for (const MarkLine& line : marks.lines) {
    text += fmt::format("  {}: {} of {}\n", terminal_line(line.name), points_text(line.earned()),
                        points_text(line.most));
    for (const std::string& said : split(line.explanation(), '\n')) text += "    " + said + '\n';
  }
  return text;
}

std::string marks_html(const Marks& marks) {
  std::string html = fmt::format(
      "<section class=\"marks\"><h2>Score: {} of {}</h2>\n<table>\n"
      "<tr><th>For</th><th>Points</th><th>Why</th></tr>\n",
      points_text(marks.earned()), points_text(marks.most()));
  for (const MarkLine& line : marks.lines) {
    html += fmt::format("<tr><td>{}</td><td>{}&nbsp;of&nbsp;{}</td><td>", markup_text(line.name),
                        points_text(line.earned()), points_text(line.most));
    if (!line.remark.empty()) html += fmt::format("<div>{}</div>", markup_text(line.remark));
    for (const Deduction& deduction : line.deductions) {
      html += fmt::format("<div><b>&minus;{}</b> {}</div>", points_text(deduction.lost),
                          markup_text(deduction.reason));
    }
    html += "</td></tr>\n";
  }
  return html + "</table></section>\n";
}

}  // namespace heapvet
