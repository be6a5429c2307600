// check, replay and shrink: the commands that end in a report.

#include "checker/check.hpp"

#include <fmt/core.h>

#include "base/interruption.hpp"
#include "base/text/escape.hpp"
#include "cli/command.hpp"
#include "harness/trace/text.hpp"
#include "report/report.hpp"

namespace heapvet {
namespace {

struct ReportingArguments {
  CheckOptions check;
  std::string format = "text";
  std::string out;
  std::vector<std::string> files;
  bool show = false;
  std::uint64_t jobs = 1;

  std::vector<Argument> with(std::vector<Argument> own) {
    own.insert(
        own.end(),
        {{"--lab", &check.lab, kLabHelp},
         {"--bits", &check.bits, kBitsHelp, false, {"32", "64"}},
         {"--format", &format, "How to write the report (default: text)", false, format_names()},
         {"--strict", &check.strict, "Fail on warnings too"},
         {"--out", &out, "The folder for traces and reproducers (default: in the cache)"},
         {"--seed", &check.seed, "The search's seed (default: 1)"},
         {"--jobs", &jobs, "Has no effect here: one subject is judged in one process"}});
    return own;
  }
};

int deliver(Report report, const ReportingArguments& given) {
  save_findings(report, given.out);
  return print_report(report, given.format);
}

int shrink_and_deliver(const ReportingArguments& given) {
  unwind_on_signals();
  Report report = shrink_file(given.check, given.files[0]);
  if (given.format != "text" || report.findings.empty()) return deliver(std::move(report), given);
  // As text, the output is itself a trace file.
  if (!given.out.empty()) save_findings(report, given.out);
  const ReportedFinding& finding = report.findings[0];
  fmt::print("# {}[{}]: {}\n{}", name_of(finding.severity), finding.rule->name,
             terminal_line(finding.message), to_file_text(finding.trace));
  return status_of(report);
}

}  // namespace

Command check_command() {
  auto given = std::make_shared<ReportingArguments>();
  CheckOptions& options = given->check;
  return {given->with({{"SUBJECT", &options.subject, kSubjectHelp, true},
                       {"--budget", &options.budget, "Calls to search for (default: 2000000)"},
                       {"--time", &options.seconds, "Seconds to search for, in place of a budget"},
                       {"--exhaustive", &options.exhaustive_depth,
                        "Try every sequence of calls up to this depth, on a variant"}}),
          [given] {
            unwind_on_signals();
            return deliver(check(given->check), *given);
          }};
}

Command replay_command() {
  auto given = std::make_shared<ReportingArguments>();
  return {given->with({{"FILE_OR_DIR", &given->files, "Traces, corpus inputs or crash files", true},
                       {"--on", &given->check.subject, kSubjectHelp, true},
                       {"--show", &given->show, "Print the heap after each call"}}),
          [given] {
            unwind_on_signals();
            const bool shown = given->show || given->format == "html";
            return deliver(replay(given->check, given->files, shown), *given);
          }};
}

Command shrink_command() {
  auto given = std::make_shared<ReportingArguments>();
  given->files.resize(1);
  return {given->with({{"FILE", given->files.data(), "A trace, corpus input or crash file", true},
                       {"--on", &given->check.subject, kSubjectHelp, true}}),
          [given] { return shrink_and_deliver(*given); }};
}

}  // namespace heapvet
