#include "grading/marks/rubric.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "checker/lab/settings.hpp"

namespace heapvet {
namespace {

constexpr std::array kRuleGroups = {RuleGroup::Safety,    RuleGroup::Contract,
                                    RuleGroup::Structure, RuleGroup::Placement,
                                    RuleGroup::Collector, RuleGroup::Cost};

double number_up_to(const LabValue& value, double most) {
  const double number = value.number();
  if (number >= 0 && number <= most) return number;
  value.refuse(fmt::format("{} must be from 0 to {}", value.key, most));
}

double points_in(const LabValue& value) { return number_up_to(value, 1e6); }

const LabValue& needed_entry(const LabValue& table, std::string_view key) {
  const LabValue* entry = table.find(key);
  if (entry == nullptr) table.refuse(fmt::format("[points.{}] needs {}", table.key, key));
  return *entry;
}

Ramp checked_ramp(const LabValue& table, Ramp ramp) {
  if (ramp.none < ramp.full) return ramp;
  table.refuse(
      fmt::format("[points.{}] must give full points to a better result than none", table.key));
}

Ramp utilisation_ramp(const LabValue& table) {
  table.allow_only({"points", "none", "full"});
  Ramp ramp = {.points = points_in(needed_entry(table, "points"))};
  if (const LabValue* none = table.find("none")) ramp.none = number_up_to(*none, 1);
  if (const LabValue* full = table.find("full")) ramp.full = number_up_to(*full, 1);
  return checked_ramp(table, ramp);
}

Ramp throughput_ramp(const LabValue& table, bool clock) {
  table.allow_only({"points", "clock", "full_steps", "none_steps", "full_speed", "none_speed"});
  Ramp ramp = {.points = points_in(needed_entry(table, "points"))};
  if (ramp.points == 0) return ramp;
  const auto speed = [clock](const LabValue& value) {
    const double number = number_up_to(value, 1e12);
    if (!clock && number == 0) value.refuse(fmt::format("{} must be above 0", value.key));
    return clock ? number : 1 / number;
  };
  ramp.full = speed(needed_entry(table, clock ? "full_speed" : "full_steps"));
  if (const LabValue* none = table.find(clock ? "none_speed" : "none_steps")) {
    ramp.none = speed(*none);
  }
  return checked_ramp(table, ramp);
}

std::vector<std::vector<std::string>> part_sets_in(const LabValue& list, const Lab& lab) {
  const std::vector<Section> parts = sections_of(lab, "part");
  std::vector<std::vector<std::string>> sets;
  for (const LabValue& set : list.items()) {
    if (set.kind != LabValue::Kind::List || set.children.empty()) {
      set.refuse(R"(parts must be a list of sets of parts, such as [["first fit", "best fit"]])");
    }
    for (const std::string& name : sets.emplace_back(set.texts())) {
      if (std::ranges::count(parts, name, &Section::name) == 0) {
        set.refuse(fmt::format("the lab has no part called '{}'", name));
      }
    }
  }
  return sets;
}

void read_losses(const LabValue& table, Rubric& rubric) {
  for (const LabValue& entry : table.entries()) {
    const std::optional<Severity> severity = severity_named(entry.key);
    const auto rule =
        std::ranges::find_if(all_rules(), [&](const Rule* known) { return entry.is(known->name); });
    if (severity && *severity != Severity::Off) {
      rubric.losses[*severity] = number_up_to(entry, 1);
    } else if (rule != all_rules().end()) {
      rubric.rule_losses[*rule] = number_up_to(entry, 1);
    } else {
      entry.refuse(fmt::format(
          "'{}' is not fault, deviation, warning or a rule; `heapvet list` shows the rules",
          entry.key));
    }
  }
}

}  // namespace

double Ramp::share_at(double value) const {
  return std::clamp((value - none) / (full - none), 0.0, 1.0);
}

Rubric rubric_of(const Lab* lab) {
  Rubric rubric;
  if (lab == nullptr) return rubric;
  const LabValue table = lab->table("points");
  table.allow_only({"safety", "contract", "structure", "placement", "collector", "cost", "tiers",
                    "parts", "utilisation", "throughput", "loss"});

  std::map<RuleGroup, double> groups;
  for (const RuleGroup group : kRuleGroups) {
    if (const LabValue* points = table.find(name_of(group))) groups[group] = points_in(*points);
  }
  if (!groups.empty()) rubric.groups = groups;
  if (const LabValue* tiers = table.find("tiers")) {
    for (const LabValue& tier : tiers->entries())
      rubric.tiers.push_back({tier.key, points_in(tier)});
  }
  if (const LabValue* sets = table.find("parts")) rubric.part_sets = part_sets_in(*sets, *lab);
  if (const LabValue* ramp = table.find("utilisation"))
    rubric.utilisation = utilisation_ramp(*ramp);
  if (const LabValue* ramp = table.find("throughput")) {
    if (const LabValue* clock = ramp->find("clock")) rubric.clock = clock->flag();
    rubric.throughput = throughput_ramp(*ramp, rubric.clock);
  }
  if (const LabValue* losses = table.find("loss")) read_losses(*losses, rubric);

  double total = rubric.utilisation.points + rubric.throughput.points;
  for (const auto& group : rubric.groups) total += group.second;
  for (const Rubric::Tier& tier : rubric.tiers) total += tier.points;
  if (total < 0.01) table.refuse("[points] gives no points for anything");
  return rubric;
}

}  // namespace heapvet
