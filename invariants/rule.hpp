#pragma once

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

/// One thing that an allocator can get wrong. Rules are constants, compared by name.
struct Rule {
  std::string_view name;  ///< Stable: scripts and lab files refer to it.
  RuleGroup group;
  Severity severity;  ///< Unless the lab says otherwise.
  bool fatal;         ///< The heap cannot be trusted afterwards, so the trace ends.
  std::string_view meaning;
  std::string_view causes;  ///< The usual ones, one a line.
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

/// A broken rule, as a judge reports it.
struct Violation {
  const Rule* rule = nullptr;
  std::string message;  ///< One sentence with the values that disagree; offsets, not addresses.
  Extent bytes;         ///< The memory that holds the wrong value, if the judge knows it.
};

using Judgement = std::optional<Violation>;

}  // namespace heapvet
