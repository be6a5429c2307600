#pragma once

#include <map>
#include <string>
#include <vector>

#include "checker/lab/lab.hpp"
#include "invariants/rule.hpp"

namespace heapvet {

/// Points that rise in a straight line, from nothing at `none` to all at `full`.
struct Ramp {
  double points = 0;
  double none = 0;
  double full = 1;

  double share_at(double value) const;
};

/// A lab's [points] table; docs/instructors.md gives the format.
struct Rubric {
  struct Tier {
    std::string name;
    double points = 0;
  };

  std::map<RuleGroup, double> groups = {{RuleGroup::Safety, 50}, {RuleGroup::Contract, 50}};
  std::vector<Tier> tiers;
  /// A whole submission has every part of one of these sets.
  std::vector<std::vector<std::string>> part_sets;
  Ramp utilisation;
  Ramp throughput;  ///< Over calls a step or, by the clock, speed against the reference's.
  bool clock = false;

  /// The share of a line's points that one broken rule costs.
  std::map<Severity, double> losses = {
      {Severity::Fault, 0.5}, {Severity::Deviation, 0.25}, {Severity::Warning, 0}};
  std::map<const Rule*, double> rule_losses;
};

/// The default, if `lab` is null or has no table. Throws UserError naming the line.
Rubric rubric_of(const Lab* lab);

}  // namespace heapvet
