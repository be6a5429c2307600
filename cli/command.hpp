#pragma once

#include "base/error.hpp"
#include "checker/verdict/report.hpp"

namespace heapvet {

/// One argument of a command. Only main.cpp sees CLI11, which is slow to compile.
struct Argument {
  std::string names;  ///< "--seed", "-b,--block", or "SUBJECT" for a positional one.
  /// A bool is a flag. A list takes every word left; named "--", the words after that mark.
  std::variant<bool*, std::string*, std::uint64_t*, double*, std::vector<std::string>*> value;
  std::string help;
  bool required = false;
  std::vector<std::string> choices;  ///< If not empty, the values allowed.
};

/// `run` is called once the arguments are stored. It returns the exit status or throws UserError.
struct Command {
  std::vector<Argument> arguments;
  std::function<int()> run;
};

struct CommandEntry {
  const char* name;  ///< Two words name a subcommand, which follows its parent in the table.
  const char* summary;
  Command (*make)();
};

/// The table of commands.
std::span<const CommandEntry> all_commands();

Command autograder_command();
Command bench_command();
Command check_command();
Command corpus_command();
Command corpus_adopt_command();
Command corpus_merge_command();
Command corpus_minimise_command();
Command explain_command();
Command fuzz_command();
Command grade_command();
Command list_command();
Command merge_command();
Command record_command();
Command replay_command();
Command run_command();
Command shrink_command();
Command workload_command();

inline constexpr const char* kSubjectHelp = "A variant's name, or a source file, folder or archive";
inline constexpr const char* kBitsHelp =
    "32 or 64: the word size (default: from the Makefile, else either)";
inline constexpr const char* kLabHelp = "A lab's name or file (default: detected)";

/// The values of --format, for the commands that end in a report.
std::vector<std::string> format_names();

/// Prints the report in one of those formats, and returns the exit status for its verdict.
ExitStatus print_report(const Report& report, const std::string& format);
ExitStatus status_of(const Report& report);

/// If the command line asks for a report on one subject in a --format that programs read, prints a
/// not-checked report in it: they get one whatever went wrong.
void report_refusal(const std::vector<std::string>& words, const std::string& reason);

}  // namespace heapvet
