#pragma once

#include <set>

#include "checker/lab/lab.hpp"

namespace heapvet {

/// The files that a user's lab is made of, as absolute paths; none for a built-in one.
std::set<fs::path> files_of_lab(const Lab& lab);

}  // namespace heapvet
