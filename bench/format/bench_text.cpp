

#include "base/text/escape.hpp"
#include "bench/format/formats.hpp"

namespace heapvet {
namespace {

enum class CellsAlign { Left, Right };

std::string aligned_table(BenchTable table, CellsAlign align) {
  std::vector<std::size_t> widths(table.rows[0].size());
  for (std::vector<std::string>& row : table.rows) {
    for (std::size_t column = 0; column < row.size(); ++column) {
      row[column] = terminal_line(row[column]);
      widths[column] = std::max(widths[column], row[column].size());
    }
  }
  std::string text = terminal_line(table.title) + '\n';
  for (const std::vector<std::string>& row : table.rows) {
    for (std::size_t column = 0; column < row.size(); ++column) {
      text += column == 0 || align == CellsAlign::Left
                  ? fmt::format("  {:<{}}", row[column], widths[column])
                  : fmt::format("  {:>{}}", row[column], widths[column]);
    }
    text.erase(text.find_last_not_of(' ') + 1);
    text += '\n';
  }
  for (const std::string& remark : table.remarks) text += "  " + terminal_line(remark) + '\n';
  return text + '\n';
}

}  // namespace

std::string bench_text(const BenchResults& results) {
  std::string text;
  for (std::size_t workload = 0; workload < results.workloads.size(); ++workload) {
    text += aligned_table(workload_table(results, workload), CellsAlign::Right);
  }
  const BenchTable growth = growth_table(results);
  if (growth.rows.size() > 1) text += aligned_table(growth, CellsAlign::Left);
  text += aligned_table(time_table(results), CellsAlign::Right);
  for (const std::string& note : results.notes) text += "note: " + terminal_line(note) + '\n';
  return text + fmt::format("Times are CPU time on {}.\n", terminal_line(results.processor));
}

}  // namespace heapvet
