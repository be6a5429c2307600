#pragma once

#include <cstdint>
#include <string>
#include <vector>

namespace heapvet {

/// Searches each part of each correct sample under seeds 1 to `seeds`, and prints every fault or
/// deviation. Returns whether there was none.
bool check_correct_samples(const std::vector<std::string>& labs, std::uint64_t seeds);

}  // namespace heapvet
