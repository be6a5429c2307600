#include "allocators/paged/bibop.hpp"
#include "allocators/subjects/describe.hpp"

namespace heapvet {

Variant bibop_variant() {
  // 4048 and 8144 fill mappings of one and two pages.
  return describe<Bibop>(
      "a big bag of pages, one size class a page",
      layer_specification({{}, {0, 16}}, {8, 16, 32, 64, 128, 256, 512, 1024, 4048, 8144}));
}

}  // namespace heapvet
