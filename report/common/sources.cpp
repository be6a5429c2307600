#include "report/common/common.hpp"

#include <cstdlib>

#include "base/error.hpp"
#include "base/lists.hpp"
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
  const auto source = std::ranges::find(build.sources, shown, &SourceFile::shown);
  if (source == build.sources.end()) return {};
  try {
    return split(read_file(source->copy, kLargestShownSource), '\n');
  } catch (const UserError&) {
    return {};
  }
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
  // A replay plays on the build that was judged, and of the others only a word size can be named.
  if (file.empty() || finding.only_with.value_or(OnlyWith::WidePointers) != OnlyWith::WidePointers)
    return "";
  std::string command =
      "heapvet replay " + short_path_word(file) + " --on " + operand_word(report.subject);
  if (!report.lab_option.empty()) command += " --lab " + operand_word(report.lab_option);
  const std::uint64_t bits = finding.only_with ? 64 : report.bits_option;
  if (bits != 0) command += " --bits " + std::to_string(bits);
  if (report.strict) command += " --strict";
  return command;
}

}  // namespace heapvet
