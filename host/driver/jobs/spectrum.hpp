#pragma once

#include <vector>

#include "host/driver/jobs/jobs.hpp"

namespace heapvet {

/// Spectrum-based fault localisation: plays many short traces, near the failing one and far from
/// it, and counts which of its basic blocks the failing and the passing ones run.
std::vector<Evidence::Suspect> spectrum_of(const Loaded& loaded, const Trace& trace,
                                           const Finding& finding);

}  // namespace heapvet
