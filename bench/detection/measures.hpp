#pragma once

#include "bench/detection/campaign.hpp"

namespace heapvet {

/// Prints the tables of docs/detection.md, then each survivor that is missed or has no label.
/// Returns whether there was none that bench/detection/survivors.toml does not know.
bool print_figures(const Campaign& campaign);

/// Prints what the Runner spends on a call with few live blocks, and with ten times as many.
void print_scaling();

/// Searches each part of each correct sample under seeds 1 to `seeds`, and prints every fault or
/// deviation. Returns whether there was none.
bool check_correct_samples(const std::vector<std::string>& labs, std::uint64_t seeds);

}  // namespace heapvet
