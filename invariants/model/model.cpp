#include "invariants/model/model.hpp"

#include <stdexcept>

namespace heapvet {

std::unique_ptr<Model> make_model(const ModelChoice& choice) {
  for (const auto make : {make_placement_model, make_walked_model, make_outside_model}) {
    if (auto model = make(choice)) return model;
  }
  throw std::invalid_argument("there is no model named '" + choice.name + "'");
}

}  // namespace heapvet
