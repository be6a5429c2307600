#include "report/text/text.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "base/lists.hpp"
#include "base/text/escape.hpp"
#include "base/text/numbers.hpp"
#include "report/common/common.hpp"
#include "report/text/storyboard.hpp"

namespace heapvet {
namespace {

constexpr std::size_t kMostUnreachedFunctions = 12;

std::string findings_tally(const Report& report) {
  std::string tally;
  for (const Severity severity : {Severity::Fault, Severity::Deviation, Severity::Warning}) {
    const auto count = std::ranges::count(report.findings, severity, &ReportedFinding::severity);
    if (count > 0)
      append_listed(tally, counted(static_cast<std::size_t>(count), name_of(severity)));
  }
  return tally.empty() ? "no findings" : tally;
}

std::string verdict_line(const Report& report, const Paint& paint) {
  const std::string subject = paint.strong(terminal_line(report.subject)) + ": ";
  if (report.verdict == Verdict::NotChecked) {
    return subject + paint.grave(Severity::Warning, "NOT CHECKED") + '\n';
  }
  const std::string head =
      subject + (report.verdict == Verdict::Pass ? paint.good("PASSED")
                                                 : paint.grave(Severity::Fault, "FAILED"));
  const std::string lab = report.prepared ? terminal_line(report.prepared->lab_name) : "";
  const std::string summary =
      fmt::format("({}{}; {} in {:.1f} s)", lab.empty() ? "" : lab + ": ", findings_tally(report),
                  counted(report.calls, "call"), report.seconds);
  const bool fits = columns_of(head) + 2 + columns_of(summary) <= kTextColumns;
  return fits ? head + "  " + summary + '\n' : head + '\n' + folded("  ", summary, 3);
}

/// Our own first line is folded; a compiler's lines after it keep their layout.
std::string reason_text(const std::string& reason) {
  const std::string text = terminal_text(reason);
  const std::size_t end = std::min(text.find('\n'), text.size());
  std::string out =
      folded("", text.substr(0, end), 0) + text.substr(std::min(end + 1, text.size()));
  if (!out.ends_with('\n')) out += '\n';
  return out;
}

std::string played_text(const Report& report, const Paint& paint) {
  std::string out;
  if (!report.prepared) return out;
  for (std::size_t index = 0; index < report.played.size(); ++index) {
    for (const Part& part : report.prepared->parts) {
      std::string heading = report.played.size() > 1 ? fmt::format("Trace {}", index + 1) : "Trace";
      if (!part.name.empty()) heading += " on " + terminal_line(part.name);
      const Trace& trace = report.played[index];
      out += '\n' +
             storyboard(trace, timeline_of(part.build, trace), {heading + ":", true, ""}, paint);
    }
  }
  return out;
}

/// Nearly every submission has these warnings, and they would bury the ones worth reading.
bool is_commonplace(const Report& report, const ReportedFinding& finding) {
  constexpr std::array kCommon = {Trigger::HugeSize, Trigger::OsRefusal, Trigger::FreeNull};
  return finding.trigger && contains(kCommon, *finding.trigger) && !report.counts(finding) &&
         finding.input.empty();
}

std::string findings_text(const Report& report, const Paint& paint) {
  std::string out;
  std::vector<std::string> commonplace;
  for (const ReportedFinding& finding : report.findings) {
    if (!is_commonplace(report, finding)) {
      out += '\n' + finding_text(report, finding, paint);
      continue;
    }
    const auto& place = finding.location;
    const std::string line =
        place ? fmt::format(" ({}:{})", terminal_line(place->file), place->line) : "";
    add_once(commonplace, std::string(name_of(*finding.trigger)) + line);
  }
  if (commonplace.empty()) return out;
  std::string list;
  for (const std::string& item : commonplace) append_listed(list, item);
  return out + '\n' +
         folded(paint.grave(Severity::Warning, "warning") + ": ",
                "it does not handle " + list +
                    ", which the lab does not demand; --strict shows each in full",
                4);
}

std::string unreached_text(const std::vector<LineRange>& ranges, const Paint& paint) {
  if (ranges.empty()) return "";
  std::string out = '\n' + paint.strong("Never reached, so not checked:") + '\n';
  std::size_t functions = 0;
  for (auto range = ranges.begin(); range != ranges.end(); ++functions) {
    if (functions == kMostUnreachedFunctions) return out + "  ... --format json lists the rest\n";
    const LineRange& opening = *range;
    std::string lines;
    for (; range != ranges.end() && range->file == opening.file &&
           range->function == opening.function;
         ++range) {
      append_listed(lines, range->first == range->last
                               ? std::to_string(range->first)
                               : fmt::format("{}-{}", range->first, range->last));
    }
    if (!opening.function.empty()) lines += " in " + terminal_line(opening.function);
    out += folded("  ", terminal_line(opening.file) + ":" + lines, 4);
  }
  return out;
}

std::string established_text(const Report& report, const Paint& paint) {
  std::string out = '\n' + paint.strong("What this run established:") + '\n';
  const auto add = [&](std::string_view label, const std::string& text) {
    constexpr std::size_t kMargin = 14;
    if (!text.empty()) out += folded(fmt::format("  {:<{}}", label, kMargin - 2), text, kMargin);
  };
  add("played", fmt::format("{} in {} (seed {})", counted(report.calls, "call"),
                            counted(report.traces, "trace"), report.seed));
  if (report.exhaustive) {
    std::string sizes;
    for (const Bytes size : report.exhaustive->sizes) append_listed(sizes, std::to_string(size));
    add("exhausted", fmt::format("every trace of up to {} over the sizes {} ({})",
                                 counted(report.exhaustive->depth, "call"), sizes,
                                 counted(report.exhaustive->states, "heap state")));
  }
  std::map<RuleGroup, std::string> groups;
  for (const Rule* rule : report.rules_applied) append_listed(groups[rule->group], rule->name);
  for (const auto& [group, rules] : groups) add(name_of(group), rules);
  std::string tiers;
  for (const std::string& tier :
       report.prepared ? report.prepared->tiers : decltype(Prepared::tiers){}) {
    append_listed(tiers, terminal_line(tier));
  }
  add("attempted", tiers);
  if (!groups.empty()) {
    out += report.findings.empty() ? "  None of these rules was broken.\n"
                                   : "  Apart from the warnings, none of these rules was broken.\n";
  }
  return out + unreached_text(report.unreached, paint);
}

}  // namespace

std::string text_report(const Report& report, bool colour) {
  const Paint paint(colour);
  std::string out = verdict_line(report, paint);
  for (const std::string& note : notes_of(report)) {
    out += folded("  " + paint.strong("note:") + " ", terminal_line(note), 8);
  }
  if (report.verdict == Verdict::NotChecked) return out + '\n' + reason_text(report.reason);

  const std::string body = played_text(report, paint) + findings_text(report, paint);
  const std::string key = storyboard_key(body);
  out += key.empty() ? body : body + '\n' + key;
  return report.verdict == Verdict::Pass ? out + established_text(report, paint) : out;
}

}  // namespace heapvet
