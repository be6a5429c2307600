#include "invariants/model/placement/references.hpp"
#include "invariants/model/placement/rules.hpp"

namespace heapvet {

std::unique_ptr<Model> make_placement_model(const ModelChoice& choice) {
  if (choice.name == "suballocator") return make_suballocator_reference(choice);
  if (choice.name == "bibop") return make_bibop_reference(choice);
  return nullptr;
}

std::vector<const Rule*> placement_rules() {
  return {&kWrongPlacement, &kNotBestFit,  &kWrongNull,  &kWrongOsCall,
          &kNeedlessGrowth, &kMissedMerge, &kWrongSplit, &kWrongCapacity};
}

}  // namespace heapvet
