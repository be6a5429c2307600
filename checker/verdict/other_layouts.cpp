// The Judge's short searches of an allocator that has passed, with its memory laid out otherwise.

#include "checker/verdict/judge.hpp"
#include "invariants/contract/rules.hpp"

namespace heapvet {
namespace {

SearchJob shortened(SearchJob job) {
  constexpr unsigned kDivisor = 8;
  job.budget = std::max<std::uint64_t>(job.budget / kDivisor, 1);
  job.seconds /= kDivisor;
  return job;
}

/// Nothing for a variant, whose description says what its mappings are like.
std::optional<Build> with_touching_mappings(const Part& part, bool maps_twice) {
  if (!maps_twice || !part.build.variant.empty()) return std::nullopt;
  Build build = part.build;
  build.specification.os.mappings_touch = true;
  return build;
}

/// A lab's rules for the heap's layout take mappings one by one, but an allocator may rightly join
/// two that touch. So only what would harm a program counts then.
bool harms_program(const Finding& finding) {
  const RuleGroup group = finding.violation.rule->group;
  return is_corruption(finding) && (group == RuleGroup::Safety || group == RuleGroup::Contract);
}

}  // namespace

void Judge::search_touching_mappings(Part& part, const SearchJob& job, PartSearch& found) {
  std::optional<Build> touching = with_touching_mappings(part, found.maps_twice);
  if (!touching) return;
  std::vector<Problem> problems = search(*touching, shortened(job)).problems;
  std::erase_if(problems, [](const Problem& problem) { return !harms_program(problem.finding); });
  if (problems.empty()) return;
  found.problems.insert(found.problems.begin(), problems.begin(), problems.end());
  part.build = std::move(*touching);
}

void Judge::play_on_touching_mappings(Part& part, const std::vector<Trace>& traces,
                                      ReplayJob::Answer& usual) {
  std::optional<Build> touching = with_touching_mappings(part, usual.maps_twice);
  if (!touching || std::ranges::any_of(usual.plays, &Play::fails)) return;
  ReplayJob::Answer again = play(*touching, traces);
  const auto harms = [](const Play& one) { return one.fails() && harms_program(one.findings[0]); };
  if (std::ranges::none_of(again.plays, harms)) return;
  part.build = std::move(*touching);
  usual = std::move(again);
}

/// An allocator may demand an aligned arena. One that does refuses ours, stops, or misaligns its
/// blocks, and is left alone. One that does none of these meant to cope.
void Judge::search_odd_start(const Part& part, const SearchJob& job, PartSearch& found) {
  if (!part.build.is_given_arena || !part.build.specification.may_refuse_odd_lengths) return;
  Build odd = part.build;
  odd.specification.os.lends_oddly = true;
  const PartSearch again = search(odd, shortened(job));
  const auto shows_demand = [](const Problem& problem) {
    const Rule* const rule = problem.finding.violation.rule;
    return rule == &contract::kMisaligned || rule->has(Trait::StopsOnPurpose);
  };
  if (!again.served || std::ranges::any_of(again.problems, shows_demand)) return;
  const auto harm = std::ranges::find_if(again.problems, harms_program, &Problem::finding);
  if (harm != again.problems.end()) found.overruled.push_back({odd, *harm, OnlyWith::OddStart});
}

}  // namespace heapvet
