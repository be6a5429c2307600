#include "report/common/sources.hpp"

#include <cstdlib>
#include <sstream>

#include "base/error.hpp"
#include "base/text/escape.hpp"

namespace heapvet {
namespace {

/// Empty unless `path` is inside `folder`.
fs::path path_below(const fs::path& path, const fs::path& folder) {
  if (folder.relative_path().empty()) return {};
  fs::path relative = path.lexically_relative(folder);
  return relative.empty() || *relative.begin() == ".." ? fs::path() : relative;
}

std::string operand_word(const std::string& text) {
  return shell_word(text.starts_with('-') ? "./" + text : text);
}

}  // namespace

std::vector<std::string> source_lines(const Build& build, const std::string& shown) {
  constexpr std::uintmax_t kLargestShownSource = std::uintmax_t{4} << 20U;
  std::vector<std::string> lines;
  for (const SourceFile& source : build.sources) {
    if (source.shown != shown) continue;
    try {
      std::istringstream text(read_file(source.copy, kLargestShownSource));
      for (std::string line; std::getline(text, line);) {
        if (line.ends_with('\r')) line.pop_back();
        lines.push_back(line);
      }
    } catch (const UserError&) {
      return {};
    }
    break;
  }
  return lines;
}

std::string short_path_word(const fs::path& path) {
  std::error_code error;
  const fs::path near = path_below(path, fs::current_path(error));
  if (!near.empty()) return operand_word(near.string());
  const char* home = std::getenv("HOME");
  const fs::path at_home = path_below(path, home != nullptr ? home : "");
  return at_home.empty() ? operand_word(path.string()) : "~/" + shell_word(at_home.string());
}

std::string command_to_replay(const Report& report, const ReportedFinding& finding) {
  const fs::path& file = finding.input.empty() ? finding.trace_file : finding.input;
  if (file.empty()) return "";
  std::string command =
      "heapvet replay " + short_path_word(file) + " --on " + operand_word(report.subject);
  if (!report.lab_option.empty()) command += " --lab " + operand_word(report.lab_option);
  if (report.strict) command += " --strict";
  return command;
}

}  // namespace heapvet
