#include "checker/search/search.hpp"

#include "base/lists.hpp"
#include "base/progress_line.hpp"
#include "checker/explain/blame.hpp"
#include "checker/run/driver.hpp"
#include "checker/syntax/tokens.hpp"
#include "checker/triage/triage.hpp"

namespace heapvet {

namespace {

/// Of the code and its macros, and not of comments or strings.
void collect_literals(std::string_view text, Bytes largest, std::set<Bytes>& literals) {
  constexpr std::size_t kMostLiterals = 256;
  constexpr Bytes kLeastWorthTrying = 24;  // Smaller sizes are all tried anyway.
  for (const Token& token : tokenize(text)) {
    if (token.kind == Token::Kind::Directive) {
      collect_literals(
          token.text.substr(std::min(token.text.find_first_not_of("# \t"), token.text.size())),
          largest, literals);
    }
    if (token.kind != Token::Kind::Number || literals.size() == kMostLiterals) continue;
    const Bytes value = std::strtoull(std::string(token.text).c_str(), nullptr, 0);
    if (value >= kLeastWorthTrying && value <= largest) literals.insert(value);
  }
}

}  // namespace

PartSearch DriverJudge::search(const Build& build, const SearchJob& job) {
  // An emulator runs several times slower. The share is fixed, so that results are too.
  constexpr std::uint64_t kI386BudgetDivisor = 6;
  constexpr double kFewestCallsPerSecond = 1e5;
  Build searched = build;
  add_literal_sizes(searched);
  SearchJob share = job;
  share.budget = std::max<std::uint64_t>(job.budget / (build.i386 ? kI386BudgetDivisor : 1), 1);

  ProgressLine line;
  JobOptions options;
  options.cpu_seconds +=
      2 * job.seconds + static_cast<double>(share.budget) / kFewestCallsPerSecond;
  options.tick = [&](const Progress& progress) {
    if (progress.calls != 0) line.show(fmt::format("searching: {} calls", progress.calls));
    return true;
  };
  PartSearch found = {run_job(searched, share, options)};
  for (const Problem& problem : found.problems) {
    if (problem.finding.severity > Severity::Warning)
      found.symptoms.push_back(problem.finding.violation.rule);
  }
  found.problems = one_for_each_mistake(std::move(found.problems), build.specification);
  for (const Problem& problem : found.problems)
    std::erase(found.symptoms, problem.finding.violation.rule);
  return found;
}

ReplayJob::Answer DriverJudge::play(const Build& build, const std::vector<Trace>& traces) {
  return play_all(build, traces);
}

void DriverJudge::require_i386() { i386_driver(); }

void add_literal_sizes(Build& build) {
  std::set<Bytes> literals;
  for (const SourceFile& source : build.sources) {
    collect_literals(read_file(source.copy, std::uint64_t{1} << 30U),
                     build.specification.largest_request, literals);
  }
  append(build.specification.sizes, {literals.begin(), literals.end()});
}

void note_what_was_checked(Report& report, const PartSearch& found) {
  for (const Rule* rule : found.rules_applied) add_once(report.rules_applied, rule);
  for (const std::string& tier : found.tiers) add_once(report.prepared->tiers, tier);
  std::erase_if(report.prepared->notes, [&](const Note& each) {
    const auto* missing = std::get_if<note::TierNotAttempted>(&each);
    return missing != nullptr && found.tiers.contains(missing->tier);
  });
  if (found.fails() && !found.symptoms.empty())
    report.notes.emplace_back(note::Symptoms{found.symptoms});
  if (found.passes_without_assertions) report.notes.emplace_back(note::PassesWithoutAssertions{});
  for (const std::string& stub : found.stubs) report.notes.emplace_back(note::Stub{stub});
}

void report_overruled(Report& report, std::size_t part, const std::vector<Overruled>& faults) {
  for (const auto& [build, problem, cause] : faults) {
    ReportedFinding finding = confirm_and_blame(build, problem.finding, problem.trace)
                                  .value_or(unexplained(problem.finding, problem.trace));
    finding.severity = Severity::Warning;
    finding.only_with = cause;
    const auto reader = std::ranges::find_if(finding.related, &Location::reads_unwritten);
    if (cause == OnlyWith::DirtyHeap && reader != finding.related.end())
      std::swap(*reader, *finding.location);
    file_finding(report, part, std::move(finding));
  }
}

void report_problems(Report& report, std::size_t part, const std::vector<Problem>& problems) {
  HEAPVET_ASSERT(report.prepared && part < report.prepared->parts.size());
  for (const auto& [trace, finding] : problems) {
    if (auto confirmed = confirm_and_blame(report.prepared->parts[part].build, finding, trace)) {
      file_finding(report, part, std::move(*confirmed));
    } else {
      report.notes.emplace_back(note::DidNotRepeat{finding.violation.rule});
    }
  }
}

}  // namespace heapvet
