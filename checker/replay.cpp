#include "checker/check.hpp"

#include "checker/cost/costs.hpp"
#include "checker/explain/blame.hpp"
#include "checker/run/driver.hpp"
#include "checker/run/trace_file.hpp"
#include "checker/search/search.hpp"

namespace heapvet {
namespace {

/// A corpus may fail in hundreds of files; each is reported, and this many are traced to a line.
constexpr std::size_t kMostBlamed = 12;

/// A pass on a file with no calls would say nothing, though init alone can fail. The files of a
/// folder are not held to this: a corpus may have an empty input among others.
void refuse_empty_pass(const Report& report, const fs::path& file, const Trace& trace) {
  if (trace.calls.empty() && report.findings.empty()) {
    throw UserError(file.string() + ": the trace is empty; a call looks like 'a = malloc 24'");
  }
}

/// A file that the user named may not be the trace that they meant.
void question_named_file(Report& report, const fs::path& file, const Trace& trace) {
  refuse_empty_pass(report, file, trace);
  if (is_unmarked_binary(file)) report.notes.emplace_back(note::ReadAsFuzzerBytes{file});
}

void add_finding(Report& report, std::size_t part, const Finding& finding, const Trace& trace,
                 const fs::path& input, bool blame) {
  ReportedFinding reported = unexplained(finding, trace);
  if (blame) {
    const Build& build = report.prepared->parts[part].build;
    if (auto blamed = confirm_and_blame(build, finding, reported.trace))
      reported = std::move(*blamed);
  }
  reported.part = part;
  reported.input = input;
  report.findings.push_back(std::move(reported));
}

}  // namespace

Report replay(const CheckOptions& options, const std::vector<std::string>& files_or_folders,
              bool keep_played) {
  const std::vector<fs::path> files = trace_files(files_or_folders);
  std::vector<Trace> traces;
  traces.reserve(files.size());
  for (const fs::path& file : files) traces.push_back(load_trace(file));

  return report_on(options, [&](Report& report) {
    std::uint64_t untried = 0;
    for (std::size_t part = 0; part < report.prepared->parts.size(); ++part) {
      const auto played = DriverJudge().play_on_target(report.prepared->parts[part], traces);
      if (part == 0) report.rules_applied = played.rules_applied;
      for (std::size_t index = 0; index < files.size(); ++index) {
        const Play& play = played.plays[index];
        report.calls += play.calls;
        untried += play.untried;
        for (const Finding& finding : play.findings) {
          add_finding(report, part, finding, traces[index], files[index],
                      !play.killed_driver && report.findings.size() < kMostBlamed);
        }
      }
    }
    for (std::size_t index = 0; index < files.size(); ++index) {
      judge_costs(report, traces[index], files[index]);
      if (files.size() == 1 || std::ranges::count(files_or_folders, files[index].string()) > 0)
        question_named_file(report, files[index], traces[index]);
    }
    report.traces = files.size();
    if (untried != 0) report.notes.emplace_back(note::CallsSkipped{untried});
    if (keep_played) report.played = std::move(traces);
  });
}

Report shrink_file(const CheckOptions& options, const fs::path& file) {
  const Trace trace = load_trace(file);
  return report_on(options, [&](Report& report) {
    report.traces = 1;
    for (std::size_t part = 0; part < report.prepared->parts.size(); ++part) {
      const Play play =
          DriverJudge().play_on_target(report.prepared->parts[part], {trace}).plays[0];
      report.calls += play.calls;
      if (play.findings.empty()) continue;
      const Finding& finding = play.findings[0];
      if (!report.findings.empty() && report.findings[0].severity >= finding.severity) continue;
      const Trace shrunk = play.killed_driver ? trace
                                              : run_job(report.prepared->parts[part].build,
                                                        ShrinkJob{{trace, finding}});
      Finding at_end = finding;
      at_end.call = shrunk.calls.size();
      report.findings.clear();
      add_finding(report, part, at_end, shrunk, file, !play.killed_driver);
    }
    refuse_empty_pass(report, file, trace);
  });
}

}  // namespace heapvet
