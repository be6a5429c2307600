#include "cli/command.hpp"

#include <fmt/core.h>

#include "report/report.hpp"
#include "report/text/text.hpp"

namespace heapvet {

std::span<const CommandEntry> all_commands() {
  static constexpr CommandEntry kCommands[] = {
      {"autograder", "Write a zip to upload to Gradescope", autograder_command},
      {"bench", "Measure speed, utilisation and cost growth, side by side", bench_command},
      {"check", "Build an allocator, search for its faults, and report them", check_command},
      {"corpus", "Merge and minimise a corpus, and add regressions to it", corpus_command},
      {"corpus adopt", "Shrink a crash, and keep it as a named regression", corpus_adopt_command},
      {"corpus merge", "Add the inputs that reach something new", corpus_merge_command},
      {"corpus minimise", "Remove the inputs that reach nothing of their own",
       corpus_minimise_command},
      {"explain", "Say what a rule means and what usually causes it", explain_command},
      {"fuzz", "Run libFuzzer on an allocator, with a corpus that is kept", fuzz_command},
      {"grade", "Check and mark a whole class", grade_command},
      {"list", "List the variants, labs, rules and workloads", list_command},
      {"merge", "Join the shards of a graded class", merge_command},
      {"record", "Save a real program's calls as a trace", record_command},
      {"replay", "Play traces on an allocator", replay_command},
      {"run", "Run a real program on an allocator", run_command},
      {"shrink", "Print the smallest trace with the same finding", shrink_command},
      {"workload", "Print a standard workload as a trace", workload_command},
  };
  return kCommands;
}

Command list_command() {
  auto only = std::make_shared<std::string>();
  auto format = std::make_shared<std::string>("text");
  return {{{"KIND", only.get(), "List only these", false, kListKinds},
           {"--format",
            format.get(),
            "How to write the list (default: text)",
            false,
            {"text", "json"}}},
          [only, format] {
            print_listing(*only, *format);
            return kPassed;
          }};
}

Command explain_command() {
  auto typed = std::make_shared<std::string>();
  return {{{"RULE", typed.get(), "The name that a report shows in brackets", true}}, [typed] {
            fmt::print("{}", explain_rule(*typed));
            return kPassed;
          }};
}

}  // namespace heapvet
