#pragma once

// Public interface: build on this header.

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "invariants/address.hpp"

namespace heapvet {

/// `Off` is for a lab that does not apply a rule; no finding has it.
enum class Severity { Off, Warning, Deviation, Fault };

std::string_view name_of(Severity severity);
std::optional<Severity> severity_named(std::string_view name);

/// What a rubric gives points for.
enum class RuleGroup { Safety, Contract, Structure, Placement, Collector, Cost };

std::string_view name_of(RuleGroup group);

/// What other code needs to know of a rule beyond its group and severity. Traits combine with `|`.
/// Ask `rule.has(trait)` rather than keep a list of rules, which a new rule would be missing from.
enum class Trait : unsigned {
  None = 0,
  /// What is wrong is the address or size that a call returned, and no byte in the heap.
  AboutResult = 1U << 0U,
  /// The usual cause is the allocator's last request to the OS.
  AboutGrowth = 1U << 1U,
  /// The cause may lie in the submission's own functions for walking its heap.
  AboutWalk = 1U << 2U,
  /// Only a walk of the heap shows it, although it is not in the group `Structure`.
  ShowsInWalk = 1U << 3U,
  /// It is in the group `Contract`, but the call and its result alone do not prove it.
  NeedsModel = 1U << 4U,
  /// The request was not served from the allocator's own heap.
  FailsToServe = 1U << 5U,
  /// A judge that cannot walk the heap sees it only as growth, like the others with this trait.
  ShowsAsGrowth = 1U << 6U,
  /// It is in the group `Contract`, but it destroys the program's data as a corruption does.
  LosesData = 1U << 7U,
  /// The allocator ended the program by its own choice.
  StopsOnPurpose = 1U << 8U,
  /// It says only that free memory went unused, which nearly any other mistake can bring about.
  PassesOverMemory = 1U << 9U,
  /// A wrong size in the heap breaks it too, on a trace where no write happens to do harm.
  FollowsCorruption = 1U << 10U,
};

constexpr Trait operator|(Trait left, Trait right) {
  return static_cast<Trait>(static_cast<unsigned>(left) | static_cast<unsigned>(right));
}

/// One thing that an allocator can get wrong. Rules are constants, compared by name.
struct Rule {
  std::string_view name;  ///< Stable: scripts and lab files refer to it.
  RuleGroup group;
  Severity severity;  ///< Unless the lab says otherwise.
  bool fatal;         ///< The heap cannot be trusted afterwards, so the trace ends.
  std::string_view meaning;
  std::string_view causes;  ///< The usual ones, one a line.
  Trait traits = Trait::None;

  constexpr bool has(Trait trait) const { return (traits | trait) == traits; }
};

/// What a family of rules has in common, so that each need only give its name and its texts.
struct RuleKind {
  RuleGroup group;
  Severity severity;
  bool fatal = false;

  constexpr Rule rule(std::string_view name, std::string_view meaning, std::string_view causes,
                      Trait traits = Trait::None) const {
    return {name, group, severity, fatal, meaning, causes, traits};
  }
};

/// Every rule, by group and then by name.
const std::vector<const Rule*>& all_rules();
const Rule* rule_named(std::string_view name);

/// The families that `all_rules` joins; each is defined beside its rules.
std::vector<const Rule*> contract_rules();
std::vector<const Rule*> heap_rules();
std::vector<const Rule*> placement_rules();
std::vector<const Rule*> walked_rules();
std::vector<const Rule*> outside_rules();
std::vector<const Rule*> cost_rules();

/// A broken rule, as a judge reports it.
struct Violation {
  const Rule* rule = nullptr;
  std::string message;  ///< One sentence with the values that disagree; offsets, not addresses.
  Extent bytes;         ///< The memory that holds the wrong value, if the judge knows it.
};

using Judgement = std::optional<Violation>;

}  // namespace heapvet
