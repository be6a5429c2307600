#include "cli/command/registry.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "cli/report/output.hpp"

namespace heapvet {
namespace {

std::vector<CommandEntry>& command_entries() {
  static std::vector<CommandEntry> entries;
  return entries;
}

}  // namespace

CommandRegistration::CommandRegistration(const char* name, const char* summary,
                                         Command (*make)()) noexcept {
  command_entries().push_back({name, summary, make});
}

std::vector<CommandEntry> registered_commands() {
  std::vector<CommandEntry> entries = command_entries();
  std::sort(entries.begin(), entries.end(),
            [](const CommandEntry& left, const CommandEntry& right) {
              return std::string_view(left.name) < right.name;
            });
  return entries;
}

void report_refusal(const std::vector<std::string>& words, const std::string& reason) {
  constexpr std::array<std::string_view, 4> kReporting = {"check", "fuzz", "replay", "shrink"};
  if (words.empty() || std::ranges::count(kReporting, words[0]) == 0) return;
  std::string format;
  for (std::size_t index = 1; index < words.size(); ++index) {
    if (words[index - 1] == "--format") format = words[index];
    if (words[index].starts_with("--format="))
      format = words[index].substr(words[index].find('=') + 1);
  }
  const std::vector<std::string> formats = format_names();
  if (format == "text" || std::find(formats.begin(), formats.end(), format) == formats.end())
    return;
  Report report;
  report.reason = reason;
  fmt::print("{}", render(report, format));
}

}  // namespace heapvet
