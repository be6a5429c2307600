#include "report/report.hpp"

#include <cmath>
#include <nlohmann/json.hpp>

#include "base/text/escape.hpp"
#include "harness/trace/text.hpp"
#include "report/common/common.hpp"

namespace heapvet {
namespace {

using nlohmann::json;

constexpr int kReportSchema = 1;

json text_or_null(std::string_view text) { return text.empty() ? json() : json(valid_utf8(text)); }

json texts_json(const std::vector<std::string>& texts) {
  json list = json::array();
  for (const std::string& text : texts) list.push_back(valid_utf8(text));
  return list;
}

json location_json(const Location& location) {
  json out = {{"file", valid_utf8(location.file)},
              {"line", location.line},
              {"function", valid_utf8(location.function)}};
  if (!location.note.empty()) out["note"] = valid_utf8(location.note);
  return out;
}

json finding_json(const Report& report, const ReportedFinding& finding) {
  json related = json::array();
  for (const Location& location : finding.related) {
    related.push_back(location_json(location));
    related.back().emplace("note", "");
  }
  const Part* part = report.part_of(finding);
  json out = {{"rule", finding.rule->name},
              {"group", name_of(finding.rule->group)},
              {"severity", name_of(finding.severity)},
              {"trigger", finding.trigger ? json(name_of(*finding.trigger)) : json()},
              {"part", text_or_null(part != nullptr ? part->name : "")},
              {"message", valid_utf8(finding.message)},
              {"calls", finding.trace.calls.size()},
              {"trace", valid_utf8(to_text(finding.trace))},
              {"location", finding.location ? location_json(*finding.location) : json()},
              {"related", related},
              {"notes", texts_json(notes_of(report, finding))}};
  if (!finding.input.empty()) out["input"] = valid_utf8(finding.input.string());
  return out;
}

/// What may differ between two runs with one seed stays out of `findings`, in the same order.
json files_json(const Report& report) {
  json files = json::array();
  for (const ReportedFinding& finding : report.findings) {
    files.push_back({{"trace", text_or_null(finding.trace_file.string())},
                     {"reproducer", text_or_null(finding.reproducer_file.string())},
                     {"output", valid_utf8(finding.output)}});
  }
  return files;
}

json unreached_json(const Report& report) {
  json ranges = json::array();
  for (const LineRange& range : report.unreached) {
    ranges.push_back({{"file", valid_utf8(range.file)},
                      {"first", range.first},
                      {"last", range.last},
                      {"function", valid_utf8(range.function)}});
  }
  return ranges;
}

}  // namespace

std::string_view name_of(Verdict verdict) {
  if (verdict == Verdict::NotChecked) return "not-checked";
  return verdict == Verdict::Pass ? "pass" : "fail";
}

json to_json(const Report& report) {
  json out = {{"schema", kReportSchema},
              {"subject", valid_utf8(report.subject)},
              {"lab", text_or_null(report.prepared ? report.prepared->lab_name : "")},
              {"verdict", name_of(report.verdict)},
              {"strict", report.strict},
              {"seed", report.seed},
              {"stats",
               {{"traces", report.traces},
                {"calls", report.calls},
                {"seconds", std::round(report.seconds * 1000) / 1000}}},
              {"findings", json::array()},
              {"files", files_json(report)},
              {"notes", texts_json(notes_of(report))},
              {"rules_applied", json::array()},
              {"unreached", unreached_json(report)}};
  if (report.verdict == Verdict::NotChecked) out["reason"] = valid_utf8(report.reason);
  if (report.prepared) out["tiers"] = texts_json(report.prepared->tiers);
  for (const ReportedFinding& finding : report.findings) {
    out["findings"].push_back(finding_json(report, finding));
  }
  for (const Rule* rule : report.rules_applied) out["rules_applied"].push_back(rule->name);
  if (report.exhaustive) {
    out["exhaustive"] = {{"depth", report.exhaustive->depth},
                         {"states", report.exhaustive->states},
                         {"sizes", report.exhaustive->sizes}};
  }
  return out;
}

std::string json_report(const Report& report) { return json_text(to_json(report)); }

std::string json_text(const json& value) {
  constexpr bool kOnlyAscii = true;
  return value.dump(2, ' ', kOnlyAscii, json::error_handler_t::replace) + '\n';
}

}  // namespace heapvet
