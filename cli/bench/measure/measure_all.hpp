#pragma once

#include "cli/bench/measure/meter.hpp"

namespace heapvet {

/// Takes every measure of every contender on every load. Ctrl-C ends it early, with what it has.
BenchResults measure_all(const std::vector<Contender>& contenders,
                         const std::vector<BenchLoad>& loads, std::uint64_t repeats,
                         const MeterOptions& options);

/// Adds one timed run to a measurement, and brings its median and spread up to date.
void add_timing(Measurement& measurement, const MeterResult& run);

}  // namespace heapvet
