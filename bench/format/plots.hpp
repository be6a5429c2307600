#pragma once

#include "bench/compare/results.hpp"

namespace heapvet {

/// SVG: a row for each subject, with its time on a logarithmic axis and its utilisation beside it.
std::string workload_plot(const BenchResults& results, std::size_t workload);

/// SVG: steps against blocks, both logarithmic, so that a linear cost is a diagonal.
std::string growth_plot(const SubjectResults& subject);

}  // namespace heapvet
