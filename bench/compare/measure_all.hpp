#pragma once

#include "bench/compare/results.hpp"
#include "checker/measure/trial.hpp"

namespace heapvet {

/// Takes every measure of every contender on every load. Ctrl-C ends it early, with what it has.
BenchResults measure_all(const std::vector<Contender>& contenders,
                         const std::vector<BenchLoad>& loads, std::uint64_t repeats,
                         const TrialOptions& options);

}  // namespace heapvet
