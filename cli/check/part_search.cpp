#include "cli/check/part_search.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <nlohmann/json.hpp>

#include "cli/add_once.hpp"
#include "cli/check/driver.hpp"
#include "cli/check/play.hpp"
#include "cli/check/repeats.hpp"
#include "cli/progress_line.hpp"
#include "driver/protocol.hpp"
#include "harness/trace/text.hpp"
#include "invariants/contract/rules.hpp"

namespace heapvet {
namespace {

/// An emulator runs several times slower. The share is fixed, so that results are too.
constexpr std::uint64_t kI386BudgetDivisor = 6;

/// The driver counts its calls on its error stream.
void show_calls_so_far(const std::string& err, ProgressLine& progress) {
  constexpr std::string_view kMark = "\ncalls ";
  const std::size_t mark = err.rfind(kMark);
  if (mark == std::string::npos) return;
  std::uint64_t calls = 0;
  std::from_chars(&err[mark + kMark.size()], err.data() + err.size(), calls);
  progress.show(fmt::format("searching: {} calls", calls));
}

PartSearch unpack_search(const nlohmann::json& answer) {
  PartSearch found{{}, answer["traces"], answer["failing_traces"], answer["calls"]};
  for (const nlohmann::json& finding : answer["findings"]) {
    found.problems.push_back(
        {parse_trace(finding["trace"].get<std::string>()), unpack_finding(finding)});
  }
  for (const nlohmann::json& name : answer["rules"]) {
    found.rules_applied.push_back(rule_named(name.get<std::string>()));
  }
  answer["blocks"].get_to(found.blocks);
  answer["stubs"].get_to(found.stubs);
  answer["tiers"].get_to(found.tiers);
  if (answer["served"] == false && !found.fails()) {
    throw UserError(
        "the allocator served no request at all: it asks the OS for more than the lab's budget");
  }
  return found;
}

PartSearch search_build(Build build, const CheckOptions& options) {
  add_literal_sizes(build);
  const std::uint64_t budget =
      std::max<std::uint64_t>(options.budget / (build.i386 ? kI386BudgetDivisor : 1), 1);
  ProgressLine progress;
  JobOptions job;
  job.cpu_seconds += 2 * options.seconds + static_cast<double>(budget) / 1e5;
  const bool on_terminal = ProgressLine::is_visible();
  if (on_terminal) {
    job.tick = [&](const std::string& err) {
      show_calls_so_far(err, progress);
      return true;
    };
  }
  try {
    PartSearch found = unpack_search(run_job(build, "search",
                                             {{"seed", options.seed},
                                              {"budget", budget},
                                              {"seconds", options.seconds},
                                              {"progress", on_terminal}},
                                             job));
    drop_repeats(found.problems, build.specification);
    return found;
  } catch (const DriverDied& death) {
    if (death.out_of_memory) throw;
    // It counts against the submission only if the trace alone does it again.
    const Play play = play_all(build, {death.trace}).plays[0];
    if (!play.fails()) throw;
    return {{{death.trace, play.findings[0]}}, 1, 1, play.calls, play.killed_driver};
  }
}

/// Whether another build's play of the same trace shows the fault too. A corruption may show under
/// any rule, but one that lets the trace go on, such as a misalignment, speaks only for itself.
bool bears_out(const Build& build, const Play& play, const Finding& finding) {
  const Rule* const rule = finding.violation.rule;
  return std::ranges::any_of(play.findings, [&](const Finding& other) {
    // GCC watches `*p |= 1` as a read alone.
    if (rule == &contract::kOutsideWrite && other.violation.rule == &contract::kStrayRead) {
      return build.recipe.compiler.starts_with("gcc") && other.call == finding.call;
    }
    return other.severity > Severity::Warning &&
           (other.violation.rule == rule || other.violation.rule->fatal);
  });
}

/// Whether another build fails on any of the traces too. If so, the faults that it does not share
/// are dropped: they may only come from building the code in a way that its course does not.
bool keep_shared_faults(const Build& build, PartSearch& found) {
  std::vector<Trace> traces;
  traces.reserve(found.problems.size());
  for (const Problem& problem : found.problems) traces.push_back(problem.trace);
  const std::vector<Play> plays = play_all(build, traces).plays;
  PartSearch shared;
  for (std::size_t index = 0; index < plays.size(); ++index) {
    const Problem& problem = found.problems[index];
    if (problem.finding.severity == Severity::Warning ||
        bears_out(build, plays[index], problem.finding)) {
      shared.problems.push_back(problem);
    }
  }
  if (shared.fails()) found.problems = shared.problems;
  return shared.fails();
}

/// Per call, since a longer search plays longer traces.
double failure_rate(const PartSearch& found) {
  return static_cast<double>(found.failing_traces + 1) / static_cast<double>(found.calls + 1);
}

/// A search that may overrule a failure must be able to find it again, however small the budget.
CheckOptions for_second_opinion(CheckOptions options) {
  constexpr std::uint64_t kLeastBudget = 120'000;
  options.budget = std::max(options.budget, kLeastBudget);
  return options;
}

PartSearch search_either_width(Part& part, const CheckOptions& options) {
  PartSearch wide = search_build(part.build, options);
  if (!wide.fails() || !part.build_i386) return wide;
  i386_driver();
  Build narrow_build;
  try {
    narrow_build = part.build_i386();
  } catch (const UserError&) {
    return wide;  // It does not even compile as 32-bit code.
  }
  if (!part.assumes_32_bits && keep_shared_faults(narrow_build, wide)) return wide;
  PartSearch narrow = search_build(narrow_build, for_second_opinion(options));
  // If it is wrong for both, its author's target is the one on which it gets much further.
  if (narrow.fails() && !part.assumes_32_bits && 2 * failure_rate(narrow) >= failure_rate(wide)) {
    return wide;
  }
  part.build = std::move(narrow_build);
  return narrow;
}

}  // namespace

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

bool PartSearch::fails() const {
  return std::ranges::any_of(problems, [](const Problem& problem) {
    return problem.finding.severity > Severity::Warning;
  });
}

PartSearch search_part(Part& part, const CheckOptions& options) {
  PartSearch found = search_either_width(part, options);
  if (!found.fails()) return found;
  std::optional<Build> by_gcc = built_with_gcc(part);
  if (!by_gcc || keep_shared_faults(*by_gcc, found)) return found;
  PartSearch again = search_build(*by_gcc, for_second_opinion(options));
  by_gcc->how += fmt::format(
      ", because Clang's build alone breaks {}: the code relies on something "
      "that C leaves open",
      found.problems[0].finding.violation.rule->name);
  part.build = std::move(*by_gcc);
  return again;
}

void note_what_was_checked(Report& report, const PartSearch& found) {
  for (const Rule* rule : found.rules_applied) add_once(report.rules_applied, rule);
  for (const std::string& tier : found.tiers) {
    add_once(report.prepared->tiers, tier);
    std::erase(report.prepared->notes, "not attempted: " + tier);
  }
  for (const std::string& stub : found.stubs) {
    add_once(report.notes, stub + " is a stub, and was not checked");
  }
}

std::optional<Build> built_with_gcc(const Part& part) {
  if (!part.build_with_gcc) return std::nullopt;
  try {
    Build build = part.build_with_gcc(part.build.i386);
    build.specification = part.build.specification;  // Only the compiler may differ.
    return build;
  } catch (const UserError&) {
    return std::nullopt;
  }
}

}  // namespace heapvet
