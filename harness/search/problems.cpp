#include "harness/search/problems.hpp"

#include "harness/guard/guard.hpp"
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
/// Each of these makes the core smaller, so a few reach the blocks that one bug needs.
constexpr unsigned kShrinkingsPastCore = 12;
/// Reading a trace's coverage is dear, so after this many it is done only once something has
/// failed.
constexpr std::uint64_t kTracesAlwaysCounted = 1000;

const std::vector<Finding>& play_with_full_timeout(Runner& runner, const Trace& trace) {
  const ScopedTimeout timeout(runner.meter(), ScopedTimeout::kFull);
  return runner.play(trace);
}

}  // namespace

void Problems::begin_trace() { calls_at_begin_ = runner_.os().run_state().guard.calls(); }

void Problems::end_trace(bool corrupted) {
  blocks_of_last_trace_.clear();
  if (!blocks_since_ || (++traces_ > kTracesAlwaysCounted && witnesses_.empty())) return;
  blocks_of_last_trace_ = blocks_since_(calls_at_begin_);
  odds_.count(blocks_of_last_trace_, corrupted);
}

bool Problems::may_be_second_corruption(const Finding& finding) const {
  return is_corruption(finding) && core_ && shrinkings_past_core_ < kShrinkingsPastCore &&
         !blocks_of_last_trace_.empty() && !std::ranges::includes(blocks_of_last_trace_, *core_);
}

void Problems::add_witness(const Cause& cause, const CoveredProblem& problem) {
  if (!is_corruption(problem.finding) || problem.blocks.empty()) return;
  witnesses_.push_back(problem);
  if (!cause.needs.empty()) return;
  if (!core_) core_ = problem.blocks;
  std::erase_if(*core_, [&](std::size_t block) {
    return !std::ranges::binary_search(problem.blocks, block);
  });
}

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
  if (may_be_second_corruption(finding)) {
    ++shrinkings_past_core_;
    return true;
  }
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
  CoveredProblem problem{{shrink(runner_, trace, finding)}};
  begin_trace();
  const std::vector<Finding>& confirmed = play_with_full_timeout(runner_, problem.trace);
  const Finding* const same = find_like(confirmed, finding);
  // It hung only under the short timeout, so the subject is merely slow.
  if (same == nullptr && finding.violation.rule == &contract::kHang) clock.lengthen_timeout();
  shrinking_work_ += clock.work() - before;
  if (same == nullptr || is_echo(*same, confirmed)) return;

  problem.finding = *same;
  if (blocks_since_) problem.blocks = blocks_since_(calls_at_begin_);
  const Cause cause = cause_of(problem, runner_.stances());
  steer_around(cause);
  add_witness(cause, problem);
  if (kept_.contains(cause) && !is_clearer(problem, kept_.at(cause))) return;
  kept_[cause] = {problem.trace, problem.finding};
  blocks_of_kept_[cause] = std::move(problem.blocks);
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

std::vector<CoveredProblem> Problems::without_repeats() const {
  std::vector<CoveredProblem> problems;
  for (const auto& [cause, problem] : kept_) {
    if (!is_repeat(cause, kept_, runner_.stances()))
      problems.push_back({problem, blocks_of_kept_.at(cause)});
  }
  return problems;
}

std::vector<const Rule*> Problems::symptoms() const {
  const std::vector<CoveredProblem> all = without_repeats();
  std::vector<const Rule*> rules;
  for (const CoveredProblem& problem : all) {
    if (is_symptom(problem, all)) rules.push_back(problem.finding.violation.rule);
  }
  return rules;
}

std::vector<Problem> Problems::distinct() const {
  const std::vector<CoveredProblem> all = without_repeats();
  std::vector<CoveredProblem> told;
  std::ranges::copy_if(all, std::back_inserter(told),
                       [&](const CoveredProblem& problem) { return !is_symptom(problem, all); });
  std::vector<CoveredProblem> witnesses;
  if (std::ranges::any_of(told, is_corruption, &Problem::finding)) witnesses = witnesses_;
  std::ranges::sort(witnesses, is_clearer);
  for (const CoveredProblem& witness : witnesses) {
    const auto explains = [&](const CoveredProblem& problem) {
      return crash_alike(problem, witness) ||
             (is_corruption(problem.finding) &&
              !odds_.suggests_two_bugs(problem.blocks, witness.blocks));
    };
    if (std::ranges::none_of(told, explains)) told.push_back(witness);
  }
  std::vector<Problem> problems(told.begin(), told.end());
  std::ranges::sort(problems, {}, [](const Problem& problem) {
    const Finding& finding = problem.finding;
    return std::tuple(-static_cast<int>(finding.severity), !finding.violation.rule->fatal,
                      problem.trace.calls.size(), finding.violation.rule->name, finding.trigger);
  });
  return problems;
}

}  // namespace heapvet
