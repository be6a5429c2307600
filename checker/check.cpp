#include "checker/check.hpp"

#include "base/stopwatch.hpp"
#include "checker/cost/costs.hpp"
#include "checker/explain/blame.hpp"
#include "checker/explain/symbols.hpp"
#include "checker/lab/lab.hpp"
#include "checker/run/driver.hpp"
#include "checker/search/search.hpp"
#include "checker/triage/triage.hpp"
#include "host/sandbox/process.hpp"
#include "invariants/assert.hpp"
#include "invariants/contract/rules.hpp"

namespace heapvet {
namespace {

/// Handouts come with a realloc, which some courses never call and their students never touch.
void note_if_only_realloc_fails(Report& report) {
  const Prepared& prepared = *report.prepared;
  const auto needs_realloc = [](const ReportedFinding& finding) {
    // The handout's reads a size that is not there, so the first block that it moves loses its
    // data.
    constexpr std::size_t kAtOnce = 4;
    return finding.severity == Severity::Warning ||
           (finding.rule == &contract::kReallocLostData && finding.trace.calls.size() <= kAtOnce);
  };
  const bool is_course =
      prepared.lab && report.lab_option.empty() && !takes_any_file(*prepared.lab);
  if (is_course && !report.strict && std::ranges::all_of(report.findings, needs_realloc))
    report.notes.emplace_back(note::OnlyReallocFails{prepared.lab_name});
}

void search_all_parts(Report& report, const CheckOptions& options) {
  std::vector<Part>& parts = report.prepared->parts;
  HEAPVET_ASSERT(!parts.empty());
  const std::uint64_t budget = options.budget != 0 ? options.budget : kDefaultBudget;
  const SearchJob share = {options.seed, std::max<std::uint64_t>(budget / parts.size(), 1),
                           options.seconds / static_cast<double>(parts.size())};
  LineCoverage coverage;
  for (std::size_t index = 0; index < parts.size(); ++index) {
    const PartSearch found = DriverJudge().search_part(parts[index], share);
    report.traces += found.traces;
    report.calls += found.calls;
    if (found.killed_driver) {
      file_finding(report, index, unexplained(found.problems[0].finding, found.problems[0].trace));
    } else {
      report_problems(report, index, found.problems);
    }
    report_overruled(report, index, found.overruled);
    note_what_was_checked(report, found);
    if (2 * found.failing_traces > found.traces) report.notes.emplace_back(note::MayHideMore{});
    if (!report.fails() && parts[index].build.variant.empty())
      coverage.add(parts[index].build, found.reached);
  }
  if (report.fails()) return note_if_only_realloc_fails(report);
  report.unreached = coverage.unreached();
  // A usual allocator makes about half of the budgeted calls.
  constexpr std::uint64_t kStarvedBelowOneIn = 100;
  if (options.seconds == 0 && report.calls < budget / kStarvedBelowOneIn)
    report.notes.emplace_back(note::Starved{report.calls});
}

void check_exhaustively(Report& report, std::uint64_t depth) {
  const Build& build = report.prepared->parts[0].build;
  if (build.variant.empty()) throw UserError("--exhaustive is for variants; see heapvet list");
  const ExhaustiveJob::Answer answer = run_job(build, ExhaustiveJob{depth}, {.cpu_seconds = 0});
  report.exhaustive = {answer.depth, answer.states, answer.sizes};
  if (answer.wider_depth != 0)
    report.notes.emplace_back(note::ExhaustedMoreCalls{answer.wider_depth, answer.wider_states});
  report.traces = answer.traces;
  report.calls = answer.calls;
  const ReplayJob::Answer played = play_all(build, {answer.failing});
  report.rules_applied = played.rules_applied;
  if (answer.failing.calls.empty()) {
    if (answer.depth < depth) report.notes.emplace_back(note::TooManyStates{depth});
    return;
  }
  if (played.plays[0].findings.empty())
    throw std::logic_error("an exhaustive finding did not repeat");
  report_problems(report, 0, {{answer.failing, played.plays[0].findings[0]}});
}

}  // namespace

Report report_on(const CheckOptions& options, const std::function<void(Report&)>& examine) {
  const Stopwatch clock;
  Report report{.subject = options.subject,
                .lab_option = options.lab,
                .bits_option = options.bits,
                .strict = options.strict,
                .seed = options.seed};
  try {
    report.prepared =
        std::make_shared<Prepared>(prepare(options.subject, options.lab, options.bits));
    examine(report);
    report.conclude();
    if (report.prepared->lab) {
      for (const std::string& lack : missing_protections())
        report.notes.emplace_back(note::SandboxLacks{lack});
    }
  } catch (const UserError& error) {
    report.give_up(error.what());
  }
  report.seconds = clock.seconds();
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
