#include "harness/course_traces/script.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cctype>
#include <unordered_map>

#include "harness/course_traces/lines.hpp"

namespace heapvet {
namespace {

bool is_script_allocation(const CourseLines& line) {
  return line.size() == 4 && line[1] == "=" &&
         (line.has_keyword(2, "allocate") || line.has_keyword(2, "malloc"));
}

bool is_script_free(const CourseLines& line) {
  return line.size() == 2 && line.has_keyword(0, "free");
}

/// Letters and digits, so that heapvet's own text can hold it and no made-up name is the same.
std::string_view script_name(const CourseLines& line, std::size_t index) {
  const std::string_view name = line[index];
  const auto plain = [](unsigned char character) { return std::isalnum(character) != 0; };
  if (!std::ranges::all_of(name, plain) || line.has_keyword(index, "null")) {
    line.refuse(fmt::format("`{:.40}` is not a name; use letters and digits", name));
  }
  return name;
}

bool is_course_script(std::string_view text) {
  // For each one-letter name, the allocations there had been when it was freed; 0 while live.
  std::array<std::size_t, 256> freed_after{};
  std::size_t allocations = 0;
  bool frees_reused_address = false;
  for (CourseLines line(text); line.next();) {
    if (line[1] == "=" && line.has_keyword(2, "allocate")) return true;
    const bool frees = is_script_free(line);
    const std::string_view name = line[frees ? 1 : 0];
    if (!frees && !is_script_allocation(line)) return false;
    if (name.size() != 1) continue;
    std::size_t& freed = freed_after[static_cast<unsigned char>(name[0])];
    frees_reused_address = frees_reused_address || (frees && freed != 0 && freed < allocations);
    allocations += frees ? 0 : 1;
    freed = frees ? allocations : 0;
  }
  return frees_reused_address;
}

}  // namespace

std::optional<Trace> parse_course_script(std::string_view text) {
  if (!is_course_script(text)) return std::nullopt;
  struct Variable {
    BlockId block = kNull;
    bool live = false;
  };
  std::unordered_map<std::string_view, Variable> variables;
  Trace trace;
  for (CourseLines line(text); line.next();) {
    if (is_script_free(line)) {
      // The course's variables start as NULL.
      Variable& variable = variables[script_name(line, 1)];
      const bool again = variable.block != kNull && !variable.live;
      trace.calls.push_back({again ? Op::FreeAgain : Op::Free, variable.block});
      variable.live = false;
      continue;
    }
    if (!is_script_allocation(line)) line.refuse("expected `NAME = allocate SIZE` or `free NAME`");
    const auto size = line.number(3);
    if (!size) line.refuse(fmt::format("`{:.40}` is not a size", line[3]));
    Variable& variable = variables[script_name(line, 0)];
    // A block whose name is taken over stays allocated.
    if (variable.live) trace.names[variable.block] += fmt::format("_{}", trace.calls.size());
    if (variable.live || variable.block == kNull) {
      variable.block = static_cast<BlockId>(trace.names.size());
      trace.names.emplace_back(line[0]);
    }
    variable.live = true;
    trace.calls.push_back({Op::Malloc, variable.block, kNull, *size});
  }
  return trace;
}

}  // namespace heapvet
