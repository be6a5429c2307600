#include "invariants/rule.hpp"

#include <algorithm>
#include <array>
#include <tuple>

namespace heapvet {
namespace {

constexpr std::array<std::string_view, 4> kSeverityNames = {"off", "warning", "deviation", "fault"};
constexpr std::array<std::string_view, 6> kGroupNames = {"safety",    "contract",  "structure",
                                                         "placement", "collector", "cost"};

std::vector<const Rule*> join_rule_families() {
  std::vector<const Rule*> rules;
  for (const auto& family : {contract_rules(), heap_rules(), placement_rules(), walked_rules(),
                             outside_rules(), cost_rules()}) {
    rules.insert(rules.end(), family.begin(), family.end());
  }
  std::ranges::sort(rules, {}, [](const Rule* rule) { return std::tie(rule->group, rule->name); });
  return rules;
}

}  // namespace

std::string_view name_of(Severity severity) {
  return kSeverityNames[static_cast<std::size_t>(severity)];
}

std::optional<Severity> severity_named(std::string_view name) {
  const auto* found = std::find(kSeverityNames.begin(), kSeverityNames.end(), name);
  if (found == kSeverityNames.end()) return std::nullopt;
  return static_cast<Severity>(found - kSeverityNames.begin());
}

std::string_view name_of(RuleGroup group) { return kGroupNames[static_cast<std::size_t>(group)]; }

const std::vector<const Rule*>& all_rules() {
  static const std::vector<const Rule*> rules = join_rule_families();
  return rules;
}

const Rule* rule_named(std::string_view name) {
  const auto found = std::ranges::find(all_rules(), name, &Rule::name);
  return found != all_rules().end() ? *found : nullptr;
}

}  // namespace heapvet
