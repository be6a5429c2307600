#include "tests/planted/copy/switch.hpp"

#include <cstdio>
#include <cstdlib>

#include "tests/planted/copy/table.hpp"

namespace heapvet {
namespace {

int chosen_bug() noexcept {
  const char* name = std::getenv("HEAPVET_PLANTED");
  if (name == nullptr || *name == '\0') return 0;
  int place = 1;
  for (const PlantedBug& bug : kPlantedBugs) {
    if (bug.name == name) return place;
    ++place;
  }
  std::fprintf(stderr, "HEAPVET_PLANTED: tests/planted/copy/bugs/ has no bug named '%s'\n", name);
  std::_Exit(2);
}

}  // namespace

const int planted_bug = chosen_bug();

}  // namespace heapvet
