#pragma once

#include "bench/compare/results.hpp"

namespace heapvet {

inline constexpr int kBenchSchema = 1;

std::string bench_text(const BenchResults& results);
std::string bench_json(const BenchResults& results);
std::string bench_csv(const BenchResults& results);
std::string bench_html(const BenchResults& results);

/// What the text and the page both show. The first row holds the headings; nothing is escaped.
struct BenchTable {
  std::string title;
  std::vector<std::vector<std::string>> rows;
  std::vector<std::string> remarks;
};

BenchTable workload_table(const BenchResults& results, std::size_t workload);
BenchTable time_table(const BenchResults& results);
BenchTable growth_table(const BenchResults& results);

/// SVG: a row for each subject, with its time on a logarithmic axis and its utilisation beside it.
std::string workload_plot(const BenchResults& results, std::size_t workload);

/// SVG: steps against blocks, both logarithmic, so that a linear cost is a diagonal.
std::string growth_plot(const SubjectResults& subject);

}  // namespace heapvet
