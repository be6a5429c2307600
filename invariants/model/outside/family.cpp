#include "invariants/model/model.hpp"

namespace heapvet {

std::unique_ptr<Model> make_outside_model(const ModelChoice& /*choice*/) { return nullptr; }
std::vector<const Rule*> outside_rules() { return {}; }
}  // namespace heapvet
