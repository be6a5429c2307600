// --format html: assets/, script/ and the report's data, joined into one page.

#include <fmt/core.h>

#include <boost/algorithm/string/replace.hpp>
#include <nlohmann/json.hpp>

#include "base/text/escape.hpp"
#include "checker/explain/timeline.hpp"
#include "harness/trace/text.hpp"
#include "host/protocol/message.hpp"
#include "report/common/common.hpp"
#include "report/report.hpp"
#include "report/text/text.hpp"

namespace heapvet {
namespace {

using nlohmann::json;

/// Each comes after those that it imports.
constexpr std::array kPageScripts = {"dom.js",   "timeline.js", "cells.js",  "heap.js", "tree.js",
                                     "stage.js", "calls.js",    "panels.js", "main.js"};

/// What a passing check shows, having no trace of its own: splits, reuse and merges.
constexpr std::string_view kTourTrace =
    "a = malloc 24\nb = malloc 100\nc = malloc 40\nd = malloc 200\ne = malloc 8\n"
    "free b\nfree d\nf = malloc 60\nfree c\nfree a\nfree f\nfree e\n";

std::string page_asset(const char* name) {
  return read_file(share_dir() / "page" / name, std::uintmax_t{1} << 20U);
}

/// The modules share no top-level name, so without their imports they make one module.
std::string page_script() {
  std::string script = "\n";
  for (const char* name : kPageScripts) script += page_asset(name);
  for (std::size_t at = 0; (at = script.find("\nimport ", at)) != std::string::npos;) {
    script.erase(at, script.find(';', at) + 1 - at);
  }
  return script;
}

/// The page shows strings only as text nodes; this also keeps them from reordering their line.
void spell_out_strings(json& value) {
  if (value.is_string()) value = terminal_text(value.get_ref<const std::string&>());
  if (!value.is_structured()) return;
  for (json& member : value) spell_out_strings(member);
}

json story_json(const std::string& title, const Part& part, const Trace& trace) {
  json calls = json::array();
  for (const Call& call : trace.calls) calls.push_back(to_text(trace, call));
  return {{"title", part.name.empty() ? title : fmt::format("{} ({})", title, part.name)},
          {"calls", std::move(calls)},
          {"timeline", json::parse(to_message(timeline_of(part.build, trace)))}};
}

json finding_story(const Report& report, std::size_t index, const Part& part) {
  const ReportedFinding& finding = report.findings[index];
  json story = story_json(std::string(finding.rule->name), part, finding.trace);
  story["finding"] = index;
  story["meaning"] = finding.rule->meaning;
  story["causes"] = finding.rule->causes;
  story["excuse"] = finding.trigger ? trigger_excuse(*finding.trigger) : "";
  story["command"] = command_to_replay(report, finding);
  return story;
}

json page_data(const Report& report) {
  json data = {{"report", to_json(report)}, {"stories", json::array()}, {"sources", json::array()}};
  if (!report.prepared || report.verdict == Verdict::NotChecked) return data;
  for (std::size_t index = 0; index < report.findings.size(); ++index) {
    if (const Part* part = report.part_of(report.findings[index])) {
      data["stories"].push_back(finding_story(report, index, *part));
    }
  }
  std::set<std::string> listed;
  for (const Part& part : report.prepared->parts) {
    for (std::size_t index = 0; index < report.played.size(); ++index) {
      data["stories"].push_back(
          story_json(fmt::format("trace {}", index + 1), part, report.played[index]));
    }
    if (report.played.empty() && report.verdict == Verdict::Pass) {
      data["stories"].push_back(story_json("a short tour", part, parse_trace(kTourTrace)));
    }
    for (const SourceFile& source : part.build.sources) {
      if (!listed.insert(source.shown).second) continue;
      data["sources"].push_back(
          {{"file", source.shown}, {"lines", source_lines(part.build, source.shown)}});
    }
  }
  return data;
}

/// JSON with no `<`, which nothing can turn into the end of its script element.
std::string embedded_json(json data) {
  spell_out_strings(data);
  return boost::replace_all_copy(data.dump(-1, ' ', true, json::error_handler_t::replace), "<",
                                 "\\u003c");
}

/// In one pass, so that nothing inserted is taken for a slot.
std::string fill_slots(const char* asset, const std::map<std::string_view, std::string>& slots) {
  constexpr std::string_view kOpen = "<!--slot ";
  constexpr std::string_view kClose = "-->";
  const std::string frame = page_asset(asset);
  std::string_view rest = frame;
  std::string page;
  for (std::size_t open = 0; (open = rest.find(kOpen)) != std::string_view::npos;) {
    page += rest.substr(0, open);
    rest.remove_prefix(open + kOpen.size());
    page += slots.at(rest.substr(0, rest.find(kClose)));
    rest.remove_prefix(rest.find(kClose) + kClose.size());
  }
  return page += rest;
}

}  // namespace

std::string html_page(std::string_view title, std::string_view body_html) {
  const std::string style =
      page_asset("page.css") + page_asset("player.css") + page_asset("heap.css");
  return fill_slots("page.html", {{"title", markup_text(title)},
                                  {"style", "<style>\n" + style + "</style>"},
                                  {"body", std::string(body_html)}});
}

std::string html_report(const Report& report, std::string_view marks_html) {
  const std::string scripts = fmt::format(R"(<script type="application/json" id="data">{}</script>)"
                                          R"(<script type="module">{}</script>)",
                                          embedded_json(page_data(report)), page_script());
  return html_page(
      "heapvet: " + report.subject,
      fill_slots("report.html", {{"marks", std::string(marks_html)}, {"scripts", scripts}}));
}

}  // namespace heapvet
