#include "harness/search/same_bug.hpp"

#include "invariants/assert.hpp"
#include "invariants/contract/rules.hpp"

namespace heapvet {
namespace {

/// The name of the trigger or operation by which a call goes beyond a plain malloc or free.
std::optional<std::string_view> need_of(const Trace& trace, std::size_t index,
                                        const Stances& stances) {
  const Call& call = trace.calls[index];
  if (const auto trigger = stances.trigger_of(call)) return name_of(*trigger);
  if (call.op == Op::FailOs) return name_of(Trigger::OsRefusal);
  if (call.op == Op::Init && index != 0) return name_of(Trigger::SecondInit);
  const bool beyond = (assigns(call.op) && call.op != Op::Malloc) || call.op == Op::Collect;
  return beyond ? std::optional(name_of(call.op)) : std::nullopt;
}

/// Whether the warning is an early sign of the fault: both were caught at the same instruction, or
/// the fault's trace begins with the warning's.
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

bool explains(const CoveredProblem& cause, const CoveredProblem& symptom) {
  const Rule& of_cause = *cause.finding.violation.rule;
  const Rule& of_symptom = *symptom.finding.violation.rule;
  if (cause.finding.severity == Severity::Warning || cause.blocks.empty()) return false;
  if (crash_alike(cause, symptom)) return is_clearer(cause, symptom);
  const bool vague = of_symptom.has(Trait::PassesOverMemory);
  const std::size_t length = symptom.trace.calls.size();
  if (vague && of_cause.has(Trait::PassesOverMemory)) {
    const auto order = [](const Problem& one) {
      return std::tuple(-static_cast<int>(one.finding.severity), one.trace.calls.size(),
                        one.finding.violation.rule->name);
    };
    return order(cause) < order(symptom);
  }
  // A walk that fails no sooner than the heap is corrupted has only seen that corruption.
  if (symptom.finding.isolated && of_symptom.has(Trait::AboutWalk))
    return is_corruption(cause.finding) && cause.trace.calls.size() <= length;
  const bool runs_its_code = std::ranges::includes(symptom.blocks, cause.blocks);
  if (is_corruption(cause.finding))
    return runs_its_code && (vague || of_symptom.has(Trait::FollowsCorruption));
  // What resists shrinking so much is small losses that add up.
  constexpr std::size_t kAccumulating = 100;
  return vague && of_cause.group == RuleGroup::Placement &&
         (length > kAccumulating ||
          (runs_its_code && cause.finding.severity >= symptom.finding.severity));
}

}  // namespace

bool crash_alike(const Problem& one, const Problem& other) {
  const auto crashed = [](const Problem& problem) {
    return problem.finding.violation.rule == &contract::kCrash && problem.finding.where[0] != 0;
  };
  return crashed(one) && crashed(other) && one.finding.where == other.finding.where;
}

bool is_symptom(const CoveredProblem& problem, const std::vector<CoveredProblem>& all) {
  return problem.finding.severity > Severity::Warning &&
         std::ranges::any_of(all,
                             [&](const CoveredProblem& other) { return explains(other, problem); });
}

Cause cause_of(const Problem& problem, const Stances& stances) {
  if (problem.finding.trigger) return {"", problem.finding.trigger};
  if (!is_corruption(problem.finding))
    return {.rule = problem.finding.violation.rule->name, .isolated = problem.finding.isolated};
  Cause cause;
  for (std::size_t index = 0; index < problem.trace.calls.size(); ++index) {
    if (const auto need = need_of(problem.trace, index, stances)) cause.needs.insert(*need);
  }
  return cause;
}

bool is_corruption(const Finding& finding) {
  const Rule& rule = *finding.violation.rule;
  const bool unsafe = rule.group != RuleGroup::Contract || rule.has(Trait::LosesData);
  return finding.ruins_heap() && unsafe && finding.severity == Severity::Fault;
}

// The shorter trace wins. On a tie a hang says least, and a write caught in the act says most.
bool is_clearer(const Problem& left, const Problem& right) {
  const auto obscurity = [](const Problem& problem) {
    const Rule* const rule = problem.finding.violation.rule;
    return std::tuple(problem.trace.calls.size(), rule == &contract::kHang,
                      rule != &contract::kLiveWrite);
  };
  return obscurity(left) < obscurity(right);
}

const Finding* find_like(const std::vector<Finding>& findings, const Finding& model) {
  const auto found = std::ranges::find_if(findings, [&](const Finding& finding) {
    return finding.violation.rule == model.violation.rule && finding.severity >= model.severity &&
           finding.isolated == model.isolated;
  });
  return found == findings.end() ? nullptr : &*found;
}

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

bool is_repeat(const Cause& cause, const std::map<Cause, Problem>& kept, const Stances& stances) {
  const Problem& problem = kept.at(cause);
  const auto any_kept = [&](const auto& test) {
    return std::ranges::any_of(kept, [&](const auto& one) { return test(one.first, one.second); });
  };
  // The subject's own checker is most likely complaining about a failure that we found as well.
  if (problem.finding.violation.rule == &contract::kSelfCheck) {
    return any_kept([](auto&, auto& other) { return other.finding.severity > Severity::Warning; });
  }
  // An isolated fault can also show later in a trace, or after an edge case.
  const auto is_its_source = [&](const Cause& other, const Problem& source) {
    return other.isolated && other != cause &&
           source.finding.violation.rule == problem.finding.violation.rule &&
           (problem.finding.isolated || source.finding.where[0] == problem.finding.where[0]);
  };
  if (any_kept(is_its_source)) return true;
  if (any_kept([&](auto&, auto& other) { return foreshadows(problem, other); })) return true;
  if (cause.needs.empty()) return false;

  // A corruption that needs all that another needs, and more, is taken for that one reached by a
  // longer way. The exception needs one thing only, strikes at that thing, and has a short trace.
  const std::vector<Call>& calls = problem.trace.calls;
  HEAPVET_ASSERT(!calls.empty());
  // realloc does the work of two calls.
  const std::size_t length =
      calls.size() + static_cast<std::size_t>(std::ranges::count(calls, Op::Realloc, &Call::op));
  const bool strikes_there =
      need_of(problem.trace, calls.size() - 1, stances) || trigger_named(*cause.needs.begin());
  return any_kept([&](const Cause& simpler, const Problem& other) {
    const bool is_short = length < std::max(kShortEnough, other.trace.calls.size());
    return is_corruption(other.finding) && simpler.needs.size() < cause.needs.size() &&
           std::ranges::includes(cause.needs, simpler.needs) &&
           (cause.needs.size() > 1 || !strikes_there || !is_short);
  });
}

}  // namespace heapvet
