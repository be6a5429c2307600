#include "cli/command.hpp"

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

}  // namespace heapvet
