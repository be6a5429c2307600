#include "invariants/cost/rules.hpp"

namespace heapvet {

std::vector<const Rule*> cost_rules() { return {&kLinearFree, &kLinearMalloc, &kTooSlow}; }

}  // namespace heapvet
