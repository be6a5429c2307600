#include "invariants/model/model.hpp"

namespace heapvet {

std::unique_ptr<Model> make_walked_model(const ModelChoice& /*choice*/) { return nullptr; }

}  // namespace heapvet
