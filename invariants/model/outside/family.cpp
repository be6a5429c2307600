#include "invariants/model/outside/models.hpp"
#include "invariants/model/outside/rules.hpp"

namespace heapvet {

std::unique_ptr<Model> make_outside_model(const ModelChoice& choice) {
  if (choice.name == "free-stretches") return make_stretches_model(choice);
  if (choice.name == "statistics") return make_statistics_model(choice);
  if (choice.name == "capacity") return make_capacity_model(choice);
  if (choice.name == "regained-capacity") return make_regained_capacity_model(choice);
  if (choice.name == "loans") return make_loans_model(choice);
  if (choice.name == "size-classes") return make_size_classes_model(choice);
  return nullptr;
}

std::vector<const Rule*> outside_rules() {
  return {&kLostCapacity,    &kEarlyMilestone,    &kArenaKept,     &kIdleMemory,
          &kWrongStatistics, &kUncountedMetadata, &kWrongSizeClass};
}

}  // namespace heapvet
