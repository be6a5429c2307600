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
  std::sort(rules.begin(), rules.end(), [](const Rule* left, const Rule* right) {
    return std::tie(left->group, left->name) < std::tie(right->group, right->name);
  });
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
  for (const Rule* rule : all_rules()) {
    if (rule->name == name) return rule;
  }
  return nullptr;
}

}  // namespace heapvet
