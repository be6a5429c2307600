#include "checker/verdict/judge.hpp"

#include "checker/run/driver.hpp"
#include "invariants/contract/rules.hpp"

namespace heapvet {
namespace {

/// Whether another build's play of the same trace shows the fault too. A corruption may show under
/// any rule, but one that lets the trace go on, such as a misalignment, speaks only for itself.
bool bears_out(const Build& build, const Play& play, const Finding& finding) {
  const Rule* const rule = finding.violation.rule;
  return std::ranges::any_of(play.findings, [&](const Finding& other) {
    // GCC watches `*p |= 1` as a read alone.
    if (rule == &contract::kOutsideWrite && other.violation.rule == &contract::kStrayRead) {
      return build.gcc && other.call == finding.call;
    }
    return other.severity > Severity::Warning &&
           (other.violation.rule == rule || other.violation.rule->fatal);
  });
}

/// Per call, since a longer search plays longer traces.
double failure_rate(const PartSearch& found) {
  return static_cast<double>(found.failing_traces + 1) / static_cast<double>(found.calls + 1);
}

/// A search that may overrule a failure must be able to find it again, however small the budget.
SearchJob for_second_opinion(SearchJob job) {
  constexpr std::uint64_t kLeastBudget = 120'000;
  job.budget = std::max(job.budget, kLeastBudget);
  return job;
}

/// Nothing if GCC is missing, has built it already, or rejects it.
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

const Rule* gravest_rule(const Play& play) {
  return play.findings.empty() ? nullptr : play.findings[0].violation.rule;
}

}  // namespace

bool PartSearch::fails() const {
  return std::ranges::any_of(problems, [](const Problem& problem) {
    return problem.finding.severity > Severity::Warning;
  });
}

std::optional<Play> Judge::repeat_death(const Build& build, const Trace& last_trace) {
  const Play again = play(build, {last_trace}).plays[0];
  return again.fails() ? std::optional(again) : std::nullopt;
}

PartSearch Judge::search_build(const Build& build, const SearchJob& job) try {
  PartSearch found = search(build, job);
  if (found.served || found.fails()) return found;
  throw UserError(
      "the allocator served no request at all: it asks the OS for more than the lab's budget");
} catch (const DriverDied& death) {
  const auto again = death.out_of_memory ? std::nullopt : repeat_death(build, death.trace);
  if (!again) throw;
  return {{{{{death.trace, again->findings[0]}}, 1, 1, again->calls}}, again->killed_driver};
}

/// Whether another build fails on any of the traces too. If so, the faults that it does not share
/// are dropped: they may only come from building the code in a way that its course does not.
bool Judge::keep_shared_faults(const Build& build, PartSearch& found) {
  std::vector<Trace> traces;
  traces.reserve(found.problems.size());
  for (const Problem& problem : found.problems) traces.push_back(problem.trace);
  const std::vector<Play> plays = play(build, traces).plays;
  HEAPVET_ASSERT(plays.size() == traces.size());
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

PartSearch Judge::search_either_width(Part& part, const SearchJob& job) {
  PartSearch wide = search_build(part.build, job);
  if (!wide.fails() || !part.build_i386) return wide;
  require_i386();
  Build narrow_build;
  try {
    narrow_build = part.build_i386();
  } catch (const UserError&) {
    return wide;  // It does not even compile as 32-bit code.
  }
  if (!part.assumes_32_bits && keep_shared_faults(narrow_build, wide)) return wide;
  PartSearch narrow = search_build(narrow_build, for_second_opinion(job));
  // If it is wrong for both, its author's target is the one on which it gets much further.
  if (narrow.fails() && !part.assumes_32_bits && 2 * failure_rate(narrow) >= failure_rate(wide)) {
    return wide;
  }
  part.build = std::move(narrow_build);
  return narrow;
}

PartSearch Judge::search_part(Part& part, const SearchJob& job) {
  PartSearch found = search_either_width(part, job);
  if (!found.fails()) return found;
  std::optional<Build> by_gcc = built_with_gcc(part);
  if (!by_gcc || keep_shared_faults(*by_gcc, found)) return found;
  PartSearch again = search_build(*by_gcc, for_second_opinion(job));
  HEAPVET_ASSERT(!found.problems.empty());
  by_gcc->clang_alone_breaks = found.problems[0].finding.violation.rule;
  part.build = std::move(*by_gcc);
  return again;
}

/// Whether another way of building the part gives the traces another outcome.
bool Judge::depends_on_build(const Part& part, const std::vector<Trace>& traces,
                             const std::vector<Play>& usual) {
  const bool fails = std::ranges::any_of(usual, &Play::fails);
  const auto differs = [&](const Build& build) {
    return !std::ranges::equal(usual, play(build, traces).plays, {}, gravest_rule, gravest_rule);
  };
  try {
    if (part.build_i386 && (part.assumes_32_bits || differs(part.build_i386()))) return true;
  } catch (const UserError&) {
    return fails;  // Whether 32 bits are needed, and what to install, is for the search to say.
  }
  const std::optional<Build> by_gcc = fails ? built_with_gcc(part) : std::nullopt;
  return by_gcc && differs(*by_gcc);
}

ReplayJob::Answer Judge::play_on_target(Part& part, const std::vector<Trace>& traces) {
  ReplayJob::Answer usual = play(part.build, traces);
  if (!depends_on_build(part, traces, usual.plays)) return usual;
  const fs::path module = part.build.module;
  search_part(part, {});
  return part.build.module == module ? usual : play(part.build, traces);
}

}  // namespace heapvet
