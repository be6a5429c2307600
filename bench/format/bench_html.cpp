
#include "base/text/escape.hpp"
#include "bench/format/formats.hpp"

namespace heapvet {
namespace {

constexpr std::string_view kBenchPageHead = R"(<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>heapvet bench</title>
<style>
:root { color-scheme: light dark; --ink: #1c2128; --faint: #59636e; --rule: #d8dee4;
        --paper: #fff; --blue: #3b7dd8; --orange: #c9610c; --green: #3a9a6b; }
@media (prefers-color-scheme: dark) {
  :root { --ink: #e6edf3; --faint: #9aa5b1; --rule: #353c45; --paper: #11151a; --orange: #f0923c; }
}
body { font: 15px/1.5 system-ui, sans-serif; color: var(--ink); background: var(--paper);
       max-width: 960px; margin: 2rem auto; padding: 0 1rem; }
h2 { font-size: 1.15rem; margin-top: 2.2rem; overflow-wrap: anywhere; }
p, summary { color: var(--faint); margin: .3rem 0; }
.scroll { overflow-x: auto; }
table { border-collapse: collapse; width: 100%; font-size: 14px; font-variant-numeric: tabular-nums; }
th, td { padding: .2rem .5rem; text-align: right; white-space: nowrap;
         border-bottom: 1px solid var(--rule); }
th:first-child, .words th, .words td { text-align: left; }
tbody th { font-weight: normal; }
text { font-size: 12px; fill: var(--ink); dominant-baseline: central; }
.faint { fill: var(--faint); font-size: 11px; } .strong { font-weight: 600; }
.middle { text-anchor: middle; } .end { text-anchor: end; }
.grid { stroke: var(--rule); } .range { stroke: var(--ink); stroke-width: 2; }
.bar { stroke-width: 12; } .partial { opacity: .45; } .share { stroke: var(--green); }
.curve { stroke-width: 2.5; } .time, .malloc { stroke: var(--blue); color: var(--blue); }
.free { stroke: var(--orange); color: var(--orange); stroke-dasharray: 5 2; }
</style>
<h1>heapvet bench</h1>
)";

std::string table_markup(const BenchTable& table, const char* style = "") {
  std::string html = fmt::format(R"(<div class="scroll"><table class="{}"><thead><tr>)", style);
  for (const std::string& heading : table.rows[0]) {
    html += fmt::format(R"(<th scope="col">{}</th>)", markup_text(heading));
  }
  html += "</tr></thead><tbody>\n";
  for (std::size_t row = 1; row < table.rows.size(); ++row) {
    html += fmt::format(R"(<tr><th scope="row">{}</th>)", markup_text(table.rows[row][0]));
    for (std::size_t column = 1; column < table.rows[row].size(); ++column) {
      html += fmt::format("<td>{}</td>", markup_text(table.rows[row][column]));
    }
    html += "</tr>\n";
  }
  return html + "</tbody></table></div>\n";
}

std::string paragraphs_markup(const std::vector<std::string>& texts) {
  std::string html;
  for (const std::string& text : texts) html += fmt::format("<p>{}</p>\n", markup_text(text));
  return html;
}

std::string section_markup(const BenchTable& table, std::string_view body) {
  return fmt::format("<h2>{}</h2>\n{}{}", markup_text(table.title), body,
                     paragraphs_markup(table.remarks));
}

std::string growth_markup(const BenchResults& results) {
  const BenchTable table = growth_table(results);
  if (table.rows.size() == 1) return "";
  std::string body = R"(<p>Steps a call against blocks in the heap, for <b class="malloc">malloc</b>
(solid) and <b class="free">free</b> (dashed). Both axes are logarithmic.</p>)";
  for (const SubjectResults& subject : results.subjects) {
    if (!subject.costs.empty()) body += growth_plot(subject) + '\n';
  }
  return section_markup(table, body + table_markup(table, "words"));
}

}  // namespace

std::string bench_html(const BenchResults& results) {
  std::string html(kBenchPageHead);
  html += fmt::format(
      "<p>CPU time on {}. A bar is the median of the repeats, and the line on it their "
      "range.</p>\n",
      markup_text(results.processor));
  html += paragraphs_markup(results.notes);
  const BenchTable times = time_table(results);
  html += section_markup(times, table_markup(times));
  for (std::size_t workload = 0; workload < results.workloads.size(); ++workload) {
    const BenchTable table = workload_table(results, workload);
    html += section_markup(
        table,
        fmt::format(
            R"(<div class="scroll">{}</div><details><summary>Every measure</summary>{}</details>)",
            workload_plot(results, workload), table_markup(table)));
  }
  return html + growth_markup(results) + "</html>\n";
}

}  // namespace heapvet
