#include "harness/search/problems.hpp"

#include "harness/guard/work.hpp"
#include "harness/search/shrinker.hpp"
#include "invariants/contract/rules.hpp"

namespace heapvet {
namespace {

/// After this much shrinking, only a finding that would change the verdict is taken up.
constexpr std::uint64_t kAllShrinkingWork = 250'000'000;
/// Shrinking can stop at a local minimum, so a few failing traces are tried for each kind of
/// finding.
constexpr unsigned kShrinkingsPerKind = 3;

const std::vector<Finding>& play_with_full_timeout(Runner& runner, const Trace& trace) {
  const ScopedTimeout timeout(runner.meter(), ScopedTimeout::kFull);
  return runner.play(trace);
}

}  // namespace

void Problems::consider(const Trace& trace, const std::vector<Finding>& findings) {
  std::vector<Finding> taken;  // A copy: shrinking makes the Runner forget them.
  for (const Finding& finding : findings) {
    if (!is_echo(finding, findings) && is_worth_shrinking(finding, trace)) taken.push_back(finding);
  }
  for (const Finding& finding : taken) shrink_and_keep(trace, finding);
}

bool Problems::is_worth_shrinking(const Finding& finding, const Trace& trace) {
  const std::string_view rule = finding.violation.rule->name;
  const bool decisive = finding.severity > Severity::Warning && !fails();
  if (shrinking_work_ > kAllShrinkingWork && !decisive) return false;
  const auto known = kept_.find({.rule = rule, .isolated = finding.isolated});
  if (known != kept_.end() &&
      (finding.trigger || known->second.trace.calls.size() <= kShortEnough)) {
    return false;
  }
  if (finding.trigger && kept_.contains({"", finding.trigger})) return false;
  const bool by_op = is_corruption(finding) && finding.call < trace.calls.size();
  const Op op = by_op ? trace.calls[finding.call].op : Op::Fill;
  return shrinkings_[{rule, finding.trigger, op}]++ < kShrinkingsPerKind || decisive;
}

void Problems::shrink_and_keep(const Trace& trace, const Finding& finding) {
  Meter& clock = runner_.meter();
  const std::uint64_t before = clock.work();
  Problem problem{shrink(runner_, trace, finding)};
  const std::vector<Finding>& confirmed = play_with_full_timeout(runner_, problem.trace);
  const Finding* const same = find_like(confirmed, finding);
  // It hung only under the short timeout, so the subject is merely slow.
  if (same == nullptr && finding.violation.rule == &contract::kHang) clock.lengthen_timeout();
  shrinking_work_ += clock.work() - before;
  if (same == nullptr || is_echo(*same, confirmed)) return;

  problem.finding = *same;
  const Cause cause = cause_of(problem, runner_.stances());
  steer_around(cause);
  const auto [kept, added] = kept_.try_emplace(cause, problem);
  if (!added && is_clearer(problem, kept->second)) kept->second = std::move(problem);
}

void Problems::steer_around(const Cause& cause) {
  if (cause.trigger) steering_.forbid(*cause.trigger);
  if (cause.needs.size() != 1) return;
  if (const auto trigger = trigger_named(*cause.needs.begin())) steering_.forbid(*trigger);
  for (const Op op : {Op::Realloc, Op::Calloc, Op::Aligned, Op::Collect}) {
    if (cause.needs.contains(name_of(op))) steering_.forbid(op);
  }
}

bool Problems::fails() const {
  return std::ranges::any_of(
      kept_, [](const auto& kept) { return kept.second.finding.severity > Severity::Warning; });
}

bool Problems::corrupts() const { return kept_.contains({}); }

std::vector<Problem> Problems::distinct() const {
  std::vector<Problem> problems;
  for (const auto& [cause, problem] : kept_) {
    if (!is_repeat(cause, kept_, runner_.stances())) problems.push_back(problem);
  }
  std::ranges::sort(problems, {}, [](const Problem& problem) {
    const Finding& finding = problem.finding;
    return std::tuple(-static_cast<int>(finding.severity), !finding.violation.rule->fatal,
                      problem.trace.calls.size(), finding.violation.rule->name, finding.trigger);
  });
  return problems;
}

}  // namespace heapvet
