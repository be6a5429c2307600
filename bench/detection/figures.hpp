#pragma once

#include "bench/detection/campaign.hpp"

namespace heapvet {

/// Prints the tables of docs/detection.md, then each survivor that is missed or has no label.
/// Returns whether there was none that bench/detection/survivors.toml does not know.
bool print_figures(const Campaign& campaign);

}  // namespace heapvet
