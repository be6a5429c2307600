#pragma once

#include <vector>

#include "harness/search/problems.hpp"

namespace heapvet {

/// Where one mistake of a submission is known to break several rules, keeps the gravest finding,
/// and of those the shortest. If there was a second mistake, it shows once the first is mended.
void drop_repeats(std::vector<Problem>& problems, const Specification& specification);

}  // namespace heapvet
