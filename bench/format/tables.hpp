#pragma once

#include "bench/compare/results.hpp"

namespace heapvet {

/// What the text and the page both show. The first row holds the headings; nothing is escaped.
struct BenchTable {
  std::string title;
  std::vector<std::vector<std::string>> rows;
  std::vector<std::string> remarks;
};

BenchTable workload_table(const BenchResults& results, std::size_t workload);
BenchTable time_table(const BenchResults& results);
BenchTable growth_table(const BenchResults& results);

}  // namespace heapvet
