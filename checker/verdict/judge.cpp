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
std::optional<Build> built_with_gcc(const Part& part, const Part::GccBuilder& builder) {
  if (!builder) return std::nullopt;
  try {
    Build build = builder(part.build.i386);
    build.specification = part.build.specification;  // Only the compiler may differ.
    return build;
  } catch (const UserError&) {
    return std::nullopt;
  }
}

/// It differs only where the lab's heap is an array of the course's, which we fill with dirt.
Build on_courses_heap(Build build) {
  build.specification.os.zero_until_used = build.specification.os.dirty_break;
  return build;
}

std::optional<Build> on_zeroed_heap(const Part& part) {
  return part.build.specification.os.dirty_break ? std::optional(on_courses_heap(part.build))
                                                 : std::nullopt;
}

/// Makes `other` the build that is judged, and its search the one that counts.
void overrule(Part& part, PartSearch& found, Build other, PartSearch again, OnlyWith cause) {
  HEAPVET_ASSERT(found.fails());
  again.overruled = std::move(found.overruled);
  // If the other fails too, that is most likely the same mistake.
  if (!again.fails()) again.overruled.push_back({part.build, found.problems[0], cause});
  part.build = std::move(other);
  found = std::move(again);
}

std::vector<Trace> failing_traces(const PartSearch& found) {
  std::vector<Trace> traces;
  for (const auto& [trace, finding] : found.problems) {
    if (finding.severity > Severity::Warning) traces.push_back(trace);
  }
  return traces;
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
      "the allocator served no request at all, because the simulated OS refused what it asked for. "
      "The lab lets it hold {} bytes; a lab file can raise os.budget",
      build.specification.os.budget);
} catch (const DriverDied& death) {
  const auto again = death.out_of_memory ? std::nullopt : repeat_death(build, death.trace);
  if (!again) throw;
  return {{{{{death.trace, again->findings[0]}}, 1, 1, again->calls}}, again->killed_driver};
}

/// Whether another build fails on any of the traces too. If so, the faults that it does not share
/// are overruled: they may only come from building the code in a way that its author does not.
bool Judge::keep_shared_faults(const Part& part, const Build& other, OnlyWith cause,
                               const SearchJob& job, PartSearch& found) {
  std::vector<Trace> traces;
  traces.reserve(found.problems.size());
  for (const Problem& problem : found.problems) traces.push_back(problem.trace);
  const std::vector<Play> plays = play(other, traces).plays;
  HEAPVET_ASSERT(plays.size() == traces.size());
  PartSearch shared;
  std::vector<Problem> unshared;
  for (std::size_t index = 0; index < plays.size(); ++index) {
    const Problem& problem = found.problems[index];
    if (problem.finding.severity == Severity::Warning ||
        bears_out(other, plays[index], problem.finding)) {
      shared.problems.push_back(problem);
    } else {
      unshared.push_back(problem);
    }
  }
  // A zeroed heap can spare one short trace by chance, so there only a search can overrule.
  if (!shared.fails() || (cause == OnlyWith::DirtyHeap && !unshared.empty())) return false;
  // The other build may have the same fault at other sizes.
  const PartSearch again =
      unshared.empty() ? PartSearch{} : search_build(other, for_second_opinion(job));
  for (const Problem& problem : unshared) {
    const auto is_same = [&](const Problem& there) {
      return find_like({there.finding}, problem.finding) != nullptr;
    };
    if (std::ranges::any_of(again.problems, is_same)) {
      shared.problems.push_back(problem);
    } else {
      found.overruled.push_back({part.build, problem, cause});
    }
  }
  found.problems = std::move(shared.problems);
  return true;
}

/// If it is wrong at both widths, its author's target is the one on which it gets much further.
/// Dirt can stop both at once, so they are compared on the course's own heap.
bool Judge::gets_much_further(const Part& part, const Build& narrow, const SearchJob& job) {
  // A build file with no -m32 is for 64 bits, unless it is older than such machines.
  const double much = part.has_build_file ? 10 : 2;
  const auto rate_of = [&](const Build& build) {
    return failure_rate(search_build(on_courses_heap(build), for_second_opinion(job)));
  };
  return much * rate_of(narrow) < rate_of(part.build);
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
  if (!part.assumes_32_bits &&
      keep_shared_faults(part, on_courses_heap(narrow_build), OnlyWith::WidePointers, job, wide))
    return wide;
  PartSearch narrow = search_build(narrow_build, for_second_opinion(job));
  const bool surely_narrow = part.assumes_32_bits && !part.has_build_file;
  if (narrow.fails() && !surely_narrow && !gets_much_further(part, narrow_build, job)) return wide;
  overrule(part, wide, std::move(narrow_build), std::move(narrow), OnlyWith::WidePointers);
  return wide;
}

/// Without optimisation, GCC often does what the author meant, such as return the last value that a
/// function computed. Its optimised build hides accesses from us, so it can only deny an excuse.
bool Judge::fails_when_optimised(const Part& part, const PartSearch& found) {
  const std::optional<Build> optimised = built_with_gcc(part, part.build_with_optimising_gcc);
  return optimised &&
         std::ranges::any_of(play(*optimised, failing_traces(found)).plays, &Play::fails);
}

void Judge::consult(Part& part, std::optional<Build> other, OnlyWith cause, const SearchJob& job,
                    PartSearch& found) {
  if (!other || keep_shared_faults(part, *other, cause, job, found)) return;
  if (cause == OnlyWith::Clang && fails_when_optimised(part, found)) return;
  PartSearch again = search_build(*other, for_second_opinion(job));
  if (cause == OnlyWith::Clang)
    other->clang_alone_breaks = found.problems[0].finding.violation.rule;
  overrule(part, found, std::move(*other), std::move(again), cause);
}

/// The fault stands, since the author's build has its assertions too.
bool Judge::passes_without_assertions(const Part& part, const PartSearch& found,
                                      const SearchJob& job) try {
  const auto asserts = [](const Problem& problem) {
    const Finding& finding = problem.finding;
    return finding.severity > Severity::Warning && finding.violation.rule == &contract::kAssertion;
  };
  if (!part.build_without_assertions || std::ranges::none_of(found.problems, asserts)) return false;
  Build other = part.build_without_assertions(part.build.i386);
  other.specification = part.build.specification;
  return std::ranges::none_of(play(other, failing_traces(found)).plays, &Play::fails) &&
         !search_build(other, for_second_opinion(job)).fails();
} catch (const UserError&) {
  return false;
}

PartSearch Judge::search_part(Part& part, const SearchJob& job) {
  PartSearch found = search_either_width(part, job);
  if (!found.fails()) search_touching_mappings(part, job, found);
  if (found.fails()) consult(part, on_zeroed_heap(part), OnlyWith::DirtyHeap, job, found);
  if (found.fails())
    consult(part, built_with_gcc(part, part.build_with_gcc), OnlyWith::Clang, job, found);
  if (!found.fails()) search_odd_start(part, job, found);
  found.passes_without_assertions = passes_without_assertions(part, found, job);
  return found;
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
  const auto differs_if_any = [&](const std::optional<Build>& build) {
    return build && differs(*build);
  };
  return fails && (differs_if_any(on_zeroed_heap(part)) ||
                   differs_if_any(built_with_gcc(part, part.build_with_gcc)));
}

ReplayJob::Answer Judge::play_on_target(Part& part, const std::vector<Trace>& traces) {
  ReplayJob::Answer usual = play(part.build, traces);
  play_on_touching_mappings(part, traces, usual);
  if (!depends_on_build(part, traces, usual.plays)) return usual;
  search_part(part, {});
  return play(part.build, traces);
}

}  // namespace heapvet
