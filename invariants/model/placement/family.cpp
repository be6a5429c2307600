#include "invariants/model/model.hpp"

namespace heapvet {

std::unique_ptr<Model> make_placement_model(const ModelChoice& /*choice*/) { return nullptr; }
std::vector<const Rule*> placement_rules() { return {}; }
}  // namespace heapvet
