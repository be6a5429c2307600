#pragma once

#include "cli/command/command.hpp"

namespace heapvet {

struct CommandEntry {
  const char* name;
  const char* summary;
  Command (*make)();
};

/// By name, so that a subcommand follows its parent.
std::vector<CommandEntry> registered_commands();

/// If the command line asks for a report on one subject in a --format that programs read, prints a
/// not-checked report in it: they get one whatever went wrong.
void report_refusal(const std::vector<std::string>& words, const std::string& reason);

}  // namespace heapvet
