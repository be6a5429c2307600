// The built-in variants, as the subjects of the fuzz targets and of the properties.

#include "allocators/subjects/registry.hpp"
#include "fuzz/description.hpp"

namespace heapvet {

std::vector<Description> described_subjects() {
  std::vector<Description> subjects;
  for (const Variant& variant : all_variants()) {
    subjects.push_back({std::string(variant.name), variant.specification, variant.make});
  }
  return subjects;
}

}  // namespace heapvet
