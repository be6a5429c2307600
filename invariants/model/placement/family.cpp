#include "invariants/model/model.hpp"
#include "invariants/model/placement/rules.hpp"

namespace heapvet {

std::unique_ptr<Model> make_placement_model(const ModelChoice& /*choice*/) { return nullptr; }

std::vector<const Rule*> placement_rules() {
  return {&kWrongPlacement, &kNotBestFit,  &kWrongNull,  &kWrongOsCall,
          &kNeedlessGrowth, &kMissedMerge, &kWrongSplit, &kWrongCapacity};
}

}  // namespace heapvet
