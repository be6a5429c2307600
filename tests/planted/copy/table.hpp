#pragma once

#include <string_view>

namespace heapvet {

struct PlantedBug {
  std::string_view name;
  std::string_view variants;  ///< Those on which it must be found, between spaces.
  std::string_view rule;      ///< What must be reported, or "any".
};

inline constexpr PlantedBug kPlantedBugs[] = {
#include "planted_bugs.inc"
};

}  // namespace heapvet
