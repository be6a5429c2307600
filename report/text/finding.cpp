#include "report/text/text.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "base/lists.hpp"
#include "base/text/escape.hpp"
#include "base/text/numbers.hpp"
#include "harness/trace/text.hpp"
#include "report/common/common.hpp"
#include "report/text/storyboard.hpp"

namespace heapvet {
namespace {

constexpr std::size_t kMostRelatedShown = 3;
constexpr std::size_t kMostOutputLines = 4;
constexpr std::size_t kMostCallsInBrief = 6;

std::string place_text(const Location& location) {
  const std::string line = fmt::format("{}:{}", terminal_line(location.file), location.line);
  return location.function.empty() ? line : line + " in " + terminal_line(location.function);
}

std::string quoted_source(const Part* part, const Location& location, const Paint& paint) {
  if (part == nullptr) return "";
  const std::vector<std::string> lines = source_lines(part->build, location.file);
  if (location.line == 0 || location.line > lines.size()) return "";
  std::string line = lines[location.line - 1];
  std::replace(line.begin(), line.end(), '\t', ' ');
  line.erase(0, line.find_first_not_of(' '));
  line.erase(line.find_last_not_of(' ') + 1);
  constexpr std::size_t kMarginColumns = 12;
  constexpr std::size_t kMostColumnsQuoted = 200;
  const std::string text = clipped(terminal_line(line), kMostColumnsQuoted);
  return folded(paint.margin(fmt::format("{:>5} |", location.line)) + "     ", text,
                kMarginColumns);
}

std::string labelled(std::string_view label, const std::string& text, const Paint& paint) {
  return folded("  " + paint.strong(label) + " ", text, label.size() + 3);
}

std::string suspects_text(const Report& report, const ReportedFinding& finding,
                          const Paint& paint) {
  const Part* part = report.part_of(finding);
  std::string out;
  if (finding.location && !finding.location->note.empty()) {
    out += labelled("note:", "this line " + terminal_line(finding.location->note), paint);
  }
  for (std::size_t rank = 0; rank < std::min(finding.related.size(), kMostRelatedShown); ++rank) {
    const Location& location = finding.related[rank];
    out += labelled("note:", place_text(location) + " " + terminal_line(location.note), paint);
    out += quoted_source(part, location, paint);
  }
  for (const std::string& note : notes_of(report, finding))
    out += labelled("note:", terminal_line(note), paint);
  return out;
}

std::string printed_text(const std::string& output, const Paint& paint) {
  std::vector<std::string> lines;
  for (std::string line : split(output, '\n')) {
    std::replace(line.begin(), line.end(), '\t', ' ');
    if (!line.empty()) lines.push_back(clipped(terminal_line(line), kTextColumns - 8));
  }
  if (lines.empty()) return "";
  std::string out = labelled("note:", "the last that it printed was", paint);
  for (std::size_t index = lines.size() - std::min(lines.size(), kMostOutputLines);
       index < lines.size(); ++index) {
    out += paint.margin("      > ") + lines[index] + '\n';
  }
  return out;
}

std::string calls_in_brief(const Trace& trace) {
  const std::size_t first = trace.calls.size() - std::min(trace.calls.size(), kMostCallsInBrief);
  std::string text = first > 0 ? counted(first, "call") + ", then " : "";
  for (std::size_t call = first; call < trace.calls.size(); ++call) {
    text += (call > first ? "; " : "") + terminal_line(to_text(trace, trace.calls[call]));
  }
  return text;
}

/// Never folded, so that it can be copied.
std::string next_step(std::string_view label, const std::string& command, const Paint& paint) {
  return command.empty() ? "" : "  " + padded(paint.strong(label), 15) + command + '\n';
}

std::string debugging_advice(const fs::path& reproducer) {
  if (reproducer.empty()) return "";
  const std::string file = short_path_word(reproducer);
  const std::string advice = "(plain C; build line at its top)";
  constexpr std::size_t kMargin = 17;
  const bool fits = kMargin + columns_of(file) + 2 + advice.size() <= kTextColumns;
  return file + (fits ? "  " : '\n' + std::string(kMargin, ' ')) + advice;
}

}  // namespace

std::string trigger_excuse(Trigger trigger) {
  static constexpr std::array<const char*, kTriggerCount> kOccasions = {
      "a request for 0 bytes",
      "a request this large",
      "a calloc whose product overflows",
      "free(NULL)",
      "realloc of NULL",
      "realloc to 0 bytes",
      "a refusal from the OS",
      "a second initialisation",
      "a call after the heap is released",
      "somebody else moving the break",
      "a second free of one block",
      "a free of a pointer into the middle of a block",
      "a free of a pointer from outside the heap",
      "a payload whose bytes look like a header",
  };
  return fmt::format("the lab does not demand that you handle {} ({})",
                     kOccasions[static_cast<std::size_t>(trigger)], name_of(trigger));
}

std::string finding_text(const Report& report, const ReportedFinding& finding, const Paint& paint) {
  const Part* part = report.part_of(finding);
  const std::string tag = fmt::format("{}[{}]", name_of(finding.severity), finding.rule->name);
  std::string out =
      folded(paint.grave(finding.severity, tag) + ": ", terminal_line(finding.message), 4);
  if (finding.location) {
    out += folded(paint.margin("  --> "), place_text(*finding.location), 6);
    out += quoted_source(part, *finding.location, paint);
  }
  if (part != nullptr && !part->name.empty()) {
    out += labelled("allocator:", terminal_line(part->name), paint);
  }
  if (finding.trigger) out += labelled("note:", trigger_excuse(*finding.trigger), paint);

  if (finding.only_with) out += labelled("note:", only_with_text(*finding.only_with), paint);
  const std::string again = next_step("Run it again:", command_to_replay(report, finding), paint);
  // The pictures would be of the build that was judged, in which this does not happen.
  if (!report.counts(finding) || finding.only_with) {
    if (finding.trace.calls.empty()) return out + again;
    return out + labelled("calls:", calls_in_brief(finding.trace), paint) + again;
  }
  out += suspects_text(report, finding, paint) + printed_text(finding.output, paint) + '\n';
  const Timeline timeline = part != nullptr ? timeline_of(part->build, finding.trace) : Timeline{};
  const char* heading = finding.input.empty() ? "Shortest way to see it:" : "The calls:";
  out +=
      storyboard(finding.trace, timeline, {heading, false, std::string(finding.rule->name)}, paint);
  return out + '\n' + again +
         next_step("Debug it:", debugging_advice(finding.reproducer_file), paint) +
         next_step("Usual causes:", fmt::format("heapvet explain {}", finding.rule->name), paint);
}

}  // namespace heapvet
