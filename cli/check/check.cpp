#include "cli/check/check.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <chrono>
#include <nlohmann/json.hpp>

#include "cli/add_once.hpp"
#include "cli/bench/costs.hpp"
#include "cli/check/blame/blame.hpp"
#include "cli/check/blame/symbols.hpp"
#include "cli/check/driver.hpp"
#include "cli/check/part_search.hpp"
#include "cli/check/play.hpp"
#include "cli/sandbox/process.hpp"
#include "harness/search/search.hpp"
#include "harness/trace/text.hpp"

namespace heapvet {
namespace {

/// Allocators of one submission share code, and so its bugs.
bool join_earlier_finding(Report& report, const ReportedFinding& finding, std::size_t part) {
  const auto same = std::ranges::find_if(report.findings, [&](const ReportedFinding& earlier) {
    return earlier.part != part && earlier.rule == finding.rule &&
           earlier.severity == finding.severity && earlier.trigger == finding.trigger &&
           earlier.location && finding.location &&
           earlier.location->file == finding.location->file &&
           earlier.location->function == finding.location->function;
  });
  if (same == report.findings.end()) return false;
  same->other_parts.insert(part);
  add_once(same->notes, "the same happens in " + report.prepared->parts[part].name);
  return true;
}

void add_problems(Report& report, std::size_t part, const PartSearch& found) {
  const Build& build = report.prepared->parts[part].build;
  for (const Problem& problem : found.problems) {
    auto finding = found.killed_driver ? unexplained(problem.finding, problem.trace)
                                       : confirm_and_blame(build, problem.finding, problem.trace);
    if (finding && join_earlier_finding(report, *finding, part)) continue;
    if (finding) {
      finding->part = part;
      report.findings.push_back(std::move(*finding));
    } else {
      add_once(report.notes,
               fmt::format("a {} finding did not repeat in a fresh process, and is left out",
                           problem.finding.violation.rule->name));
    }
  }
}

void search_all_parts(Report& report, CheckOptions options) {
  Prepared& prepared = *report.prepared;
  const std::size_t parts = prepared.parts.size();
  options.budget =
      std::max<std::uint64_t>((options.budget != 0 ? options.budget : kDefaultBudget) / parts, 1);
  options.seconds /= static_cast<double>(parts);
  LineCoverage coverage;
  for (std::size_t index = 0; index < parts; ++index) {
    Part& part = prepared.parts[index];
    const PartSearch found = search_part(part, options);
    report.traces += found.traces;
    report.calls += found.calls;
    add_problems(report, index, found);
    note_what_was_checked(report, found);
    if (!fails(report) && part.build.variant.empty()) coverage.add(part.build, found.blocks);
  }
  if (!fails(report)) report.unreached = coverage.unreached();
}

void check_exhaustively(Report& report, std::uint64_t depth) {
  const Build& build = report.prepared->parts[0].build;
  if (build.variant.empty()) throw UserError("--exhaustive is for variants; see heapvet list");
  const nlohmann::json answer =
      run_job(build, "exhaustive", {{"depth", depth}}, {.cpu_seconds = 0});
  report.exhaustive = {answer["depth"], answer["states"], answer["sizes"]};
  if (const unsigned realloc_depth = answer["realloc_depth"]; realloc_depth != 0) {
    report.notes.push_back(fmt::format(
        "with realloc, roots and collect too, where offered: every sequence of up to {} calls, {} "
        "states",
        realloc_depth, answer["realloc_states"].get<std::uint64_t>()));
  }
  report.traces = answer["traces"];
  report.calls = answer["calls"];
  const Trace trace = parse_trace(answer["trace"].get<std::string>());
  const Plays played = play_all(build, {trace});
  report.rules_applied = played.rules_applied;
  if (trace.calls.empty()) {
    if (report.exhaustive->depth < depth) {
      report.notes.push_back(fmt::format("depth {} has more states than fit in memory", depth));
    }
    return;
  }
  if (played.plays[0].findings.empty())
    throw std::logic_error("an exhaustive finding did not repeat");
  add_problems(report, 0, {{{trace, played.plays[0].findings[0]}}});
}

}  // namespace

bool fails(const Report& report) {
  return std::ranges::any_of(report.findings, [&](const ReportedFinding& finding) {
    return report.strict || finding.severity > Severity::Warning;
  });
}

Report report_on(const CheckOptions& options, const std::function<void(Report&)>& judge) {
  const auto started = std::chrono::steady_clock::now();
  Report report{.subject = options.subject,
                .lab_option = options.lab,
                .strict = options.strict,
                .seed = options.seed};
  try {
    report.prepared = std::make_shared<Prepared>(prepare(options.subject, options.lab));
    judge(report);
    report.verdict = fails(report) ? Verdict::Fail : Verdict::Pass;
    if (report.prepared->lab) std::ranges::copy(missing_guards(), std::back_inserter(report.notes));
    if (!Symbols::available()) report.notes.emplace_back("source lines need the package llvm");
  } catch (const UserError& error) {
    report.reason = error.what();
    report.findings.clear();
  }
  std::vector<ReportedFinding> gravest_first;
  for (const Severity severity : {Severity::Fault, Severity::Deviation, Severity::Warning}) {
    for (ReportedFinding& finding : report.findings) {
      if (finding.severity == severity) gravest_first.push_back(std::move(finding));
    }
  }
  report.findings = std::move(gravest_first);
  report.seconds =
      std::chrono::duration<double>(std::chrono::steady_clock::now() - started).count();
  return report;
}

Report check(const CheckOptions& options) {
  return report_on(options, [&](Report& report) {
    if (options.exhaustive_depth != 0) return check_exhaustively(report, options.exhaustive_depth);
    search_all_parts(report, options);
    judge_costs(report);
  });
}

}  // namespace heapvet
