#include "harness/search/problems.hpp"

#include <algorithm>
#include <utility>

#include "harness/guard/meter.hpp"
#include "harness/search/shrinker.hpp"
#include "invariants/contract/rules.hpp"

namespace heapvet {
namespace {

/// After this much shrinking, only a finding that would change the verdict is taken up.
constexpr std::uint64_t kAllShrinkingWork = 250'000'000;
constexpr unsigned kWitnessesTried = 3;
constexpr std::size_t kShortEnough = 4;

bool is_corruption(const Finding& finding) {
  const Rule& rule = *finding.violation.rule;
  const bool unsafe = rule.group != RuleGroup::Contract || rule.has(Trait::LosesData);
  return rule.fatal && unsafe && finding.severity == Severity::Fault;
}

/// A short trace is clearest, and of two as short the one that catches the allocator in the act.
bool is_clearer(const Problem& left, const Problem& right) {
  const auto obscurity = [](const Problem& problem) {
    const Rule* const rule = problem.finding.violation.rule;
    return std::tuple(problem.trace.calls.size(), rule == &contract::kHang,
                      rule != &contract::kLiveWrite);
  };
  return obscurity(left) < obscurity(right);
}

/// The fault was caught at the same instruction, or in these very calls or a continuation of them.
bool foreshadows(const Problem& warning, const Problem& fault) {
  if (warning.finding.severity != Severity::Warning || !is_corruption(fault.finding)) return false;
  const Backtrace& where = warning.finding.where;
  if (where[0] != 0 && where == fault.finding.where &&
      warning.finding.violation.rule == fault.finding.violation.rule)
    return true;
  const std::vector<Call>& calls = warning.trace.calls;
  return !calls.empty() && std::ranges::mismatch(calls, fault.trace.calls).in1 == calls.end() &&
         warning.finding.violation.rule->group == RuleGroup::Safety;
}

}  // namespace

bool is_echo(const Finding& finding, const std::vector<Finding>& findings) {
  const auto of_shape = [](const Finding& any) {
    const RuleGroup group = any.violation.rule->group;
    return !any.violation.rule->fatal && group != RuleGroup::Contract && group != RuleGroup::Safety;
  };
  const auto order = [](const Finding& any) {
    return std::tuple(any.call, any.violation.rule->group, any.violation.rule->name);
  };
  return of_shape(finding) && std::ranges::any_of(findings, [&](const Finding& other) {
           return of_shape(other) && other.severity >= finding.severity &&
                  order(other) < order(finding);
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
  const auto known = kept_.find({rule});
  if (known != kept_.end() &&
      (finding.trigger || known->second.trace.calls.size() <= kShortEnough)) {
    return false;
  }
  if (finding.trigger && kept_.contains({"", finding.trigger})) return false;
  const bool by_op = is_corruption(finding) && finding.call < trace.calls.size();
  const Op op = by_op ? trace.calls[finding.call].op : Op::Malloc;
  return shrinkings_[{rule, finding.trigger, op}]++ < kWitnessesTried || decisive;
}

void Problems::shrink_and_keep(const Trace& trace, const Finding& finding) {
  const std::uint64_t before = meter.work();
  Problem problem{shrink(runner_, trace, finding)};
  const unsigned patience = std::exchange(meter.patience, Meter::kFullPatience);
  const std::vector<Finding>& confirmed = runner_.play(problem.trace);
  const Finding* const same = find_like(confirmed, finding);
  const bool merely_slow = same == nullptr && finding.violation.rule == &contract::kHang;
  meter.patience = merely_slow ? std::min(4 * patience, Meter::kFullPatience) : patience;
  shrinking_work_ += meter.work() - before;
  if (same == nullptr || is_echo(*same, confirmed)) return;

  problem.finding = *same;
  const Cause cause = cause_of(problem);
  steer_around(cause);
  const auto [kept, added] = kept_.try_emplace(cause, problem);
  if (!added && is_clearer(problem, kept->second)) kept->second = std::move(problem);
}

std::optional<std::string_view> Problems::need_of(const Trace& trace, std::size_t index) const {
  const Call& call = trace.calls[index];
  if (const auto trigger = runner_.stances().trigger_of(call)) return name_of(*trigger);
  if (call.op == Op::FailOs) return name_of(Trigger::OsRefusal);
  if (call.op == Op::Init && index != 0) return name_of(Trigger::SecondInit);
  const bool beyond = (assigns(call.op) && call.op != Op::Malloc) || call.op == Op::Collect;
  return beyond ? std::optional(name_of(call.op)) : std::nullopt;
}

Problems::Cause Problems::cause_of(const Problem& problem) const {
  if (problem.finding.trigger) return {"", problem.finding.trigger};
  if (!is_corruption(problem.finding)) return {problem.finding.violation.rule->name};
  Cause cause;
  for (std::size_t index = 0; index < problem.trace.calls.size(); ++index) {
    if (const auto need = need_of(problem.trace, index)) cause.needs.insert(*need);
  }
  return cause;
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

// A corruption that needs more than another does is that one again, reached the long way round,
// unless it is about as short and strikes because of the very thing that it needs.
bool Problems::is_repeat(const Cause& cause, const Problem& problem) const {
  const Rule* const rule = problem.finding.violation.rule;
  if (rule == &contract::kSelfCheck) return fails();
  if (std::ranges::any_of(kept_,
                          [&](const auto& other) { return foreshadows(problem, other.second); }))
    return true;
  if (cause.needs.empty()) return false;
  const std::vector<Call>& calls = problem.trace.calls;
  // realloc does the work of two calls.
  const std::size_t length =
      calls.size() + static_cast<std::size_t>(std::ranges::count(calls, Op::Realloc, &Call::op));
  const bool strikes_there =
      need_of(problem.trace, calls.size() - 1) || trigger_named(*cause.needs.begin());
  return std::ranges::any_of(kept_, [&](const auto& other) {
    const std::set<std::string_view>& fewer = other.first.needs;
    if (!is_corruption(other.second.finding) || fewer.size() >= cause.needs.size() ||
        !std::ranges::includes(cause.needs, fewer)) {
      return false;
    }
    const bool is_short = length < std::max(kShortEnough, other.second.trace.calls.size());
    return cause.needs.size() > 1 || !strikes_there || !is_short;
  });
}

std::vector<Problem> Problems::distinct() const {
  std::vector<Problem> problems;
  for (const auto& [cause, problem] : kept_) {
    if (!is_repeat(cause, problem)) problems.push_back(problem);
  }
  std::sort(problems.begin(), problems.end(), [](const Problem& left, const Problem& right) {
    const auto order = [](const Problem& problem) {
      const Finding& finding = problem.finding;
      return std::tuple(-static_cast<int>(finding.severity), !finding.violation.rule->fatal,
                        problem.trace.calls.size(), finding.violation.rule->name, finding.trigger);
    };
    return order(left) < order(right);
  });
  return problems;
}

}  // namespace heapvet
