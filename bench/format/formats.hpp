#pragma once

#include "bench/compare/results.hpp"

namespace heapvet {

inline constexpr int kBenchSchema = 1;

std::string bench_text(const BenchResults& results);
std::string bench_json(const BenchResults& results);
std::string bench_csv(const BenchResults& results);
std::string bench_html(const BenchResults& results);

}  // namespace heapvet
