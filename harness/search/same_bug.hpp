#pragma once

// Is this the same bug? One mistake can break many rules on many traces, and must be reported once.
// These functions compare findings and traces. They play nothing.

#include <map>
#include <set>

#include "harness/run/runner.hpp"
#include "harness/search/block_odds.hpp"

namespace heapvet {

/// A trace of this many calls is clear enough that no shorter one is looked for.
inline constexpr std::size_t kShortEnough = 4;

/// A finding with its shrunk trace.
struct Problem {
  Trace trace;
  Finding finding;
};

struct CoveredProblem : Problem {
  BasicBlocks blocks;  ///< Those that its trace runs; none if coverage cannot be read.
};

/// What problems are told apart by. A warning is known by its trigger. A corruption shows under
/// many rules, so it is known by what its shrunk trace needs. Anything else is known by its rule.
struct Cause {
  std::string_view rule;
  std::optional<Trigger> trigger;
  std::set<std::string_view> needs;  ///< The triggers and operations beyond malloc and free.
  bool isolated = false;
  auto operator<=>(const Cause&) const = default;
};

Cause cause_of(const Problem& problem, const Stances& stances);

/// A fault after which the heap or the program's data cannot be trusted.
bool is_corruption(const Finding& finding);

/// Between two plays: the finding that breaks the same rule as `model`, at least as gravely. Null
/// if there is none.
const Finding* find_like(const std::vector<Finding>& findings, const Finding& model);

/// Within one play: whether the finding only follows from an earlier one. Once the heap's layout
/// has left the specification, the other judges of its layout complain too.
bool is_echo(const Finding& finding, const std::vector<Finding>& findings);

/// After a search: whether the problem kept for `cause` is another of those kept, in a new guise.
bool is_repeat(const Cause& cause, const std::map<Cause, Problem>& kept, const Stances& stances);

/// Whether both crashed at one instruction, reached by the same calls.
bool crash_alike(const Problem& one, const Problem& other);

/// After a search: whether the failure is a vague one, and its trace runs all the code that the
/// trace of a more telling one needs.
bool is_symptom(const CoveredProblem& problem, const std::vector<CoveredProblem>& all);

/// Of two problems with one cause, whether `left` is the better one to show.
bool is_clearer(const Problem& left, const Problem& right);

}  // namespace heapvet
