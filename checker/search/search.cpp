#include "checker/search/search.hpp"

#include <charconv>
#include "base/lists.hpp"
#include "base/progress_line.hpp"
#include "checker/explain/blame.hpp"
#include "checker/run/driver.hpp"
#include "checker/triage/triage.hpp"

namespace heapvet {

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
  found.problems = one_for_each_mistake(std::move(found.problems), build.specification);
  return found;
}

ReplayJob::Answer DriverJudge::play(const Build& build, const std::vector<Trace>& traces) {
  return play_all(build, traces);
}

void DriverJudge::require_i386() { i386_driver(); }

void add_literal_sizes(Build& build) {
  constexpr std::size_t kMostLiterals = 64;
  std::set<Bytes> literals;
  for (const SourceFile& source : build.sources) {
    const std::string text = read_file(source.copy, std::uint64_t{1} << 30U);
    for (std::size_t at = 1; at < text.size(); ++at) {
      if (std::isalnum(static_cast<unsigned char>(text[at - 1])) != 0 || text[at - 1] == '_')
        continue;
      const bool hex = text.compare(at, 2, "0x") == 0;
      Bytes value = 0;
      std::from_chars(&text[at + (hex ? 2 : 0)], text.data() + text.size(), value, hex ? 16 : 10);
      if (value >= 24 && value <= build.specification.largest_request &&
          literals.size() < kMostLiterals) {
        literals.insert(value);
      }
    }
  }
  std::ranges::copy(literals, std::back_inserter(build.specification.sizes));
}

void note_what_was_checked(Report& report, const PartSearch& found) {
  for (const Rule* rule : found.rules_applied) add_once(report.rules_applied, rule);
  for (const std::string& tier : found.tiers) add_once(report.prepared->tiers, tier);
  std::erase_if(report.prepared->notes, [&](const Note& each) {
    const auto* missing = std::get_if<note::TierNotAttempted>(&each);
    return missing != nullptr && found.tiers.contains(missing->tier);
  });
  for (const std::string& stub : found.stubs) report.notes.emplace_back(note::Stub{stub});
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
