#include "harness/subject/specification.hpp"

#include <algorithm>

namespace heapvet {
namespace {

constexpr std::array<std::string_view, kTriggerCount> kTriggerNames = {
    "zero-size",    "huge-size",     "calloc-overflow", "free-null",     "realloc-null",
    "realloc-zero", "os-refusal",    "second-init",     "after-release", "foreign-break",
    "double-free",  "interior-free", "foreign-free",    "forged-header"};

}  // namespace

std::string_view name_of(Trigger trigger) {
  return kTriggerNames[static_cast<std::size_t>(trigger)];
}

std::optional<Trigger> trigger_named(std::string_view name) {
  const auto* found = std::find(kTriggerNames.begin(), kTriggerNames.end(), name);
  if (found == kTriggerNames.end()) return std::nullopt;
  return static_cast<Trigger>(found - kTriggerNames.begin());
}

Stance Specification::stance(Trigger trigger) const {
  const auto found = stances.find(trigger);
  return found == stances.end() ? Stance::Never : found->second;
}

bool Specification::has_model_of_nulls() const {
  return std::ranges::any_of(
      models, [](const ModelChoice& model) { return model.name != "regained-capacity"; });
}

Severity Specification::severity(const Rule& rule) const {
  const auto found = severities.find(std::string(rule.name));
  return found == severities.end() ? rule.severity : found->second;
}

}  // namespace heapvet
