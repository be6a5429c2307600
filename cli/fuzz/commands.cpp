// fuzz, and corpus with its subcommands.

#include <fmt/core.h>

#include <random>

#include "cli/command/command.hpp"
#include "cli/command/reporting.hpp"
#include "cli/fuzz/campaign.hpp"
#include "cli/fuzz/corpus.hpp"
#include "cli/report/escape.hpp"
#include "cli/report/output.hpp"
#include "cli/report/text/layout.hpp"

namespace heapvet {
namespace {

Command fuzz_command() {
  struct Given : FuzzOptions {
    std::string format = "text";
  };
  auto given = std::make_shared<Given>();
  given->check.seed = std::random_device()();
  return {{{"SUBJECT", &given->check.subject, kSubjectHelp, true},
           {"--time", &given->check.seconds, "Seconds to fuzz for (default: until Ctrl-C)"},
           {"--jobs", &given->jobs, "Fuzzers to run at once (default: 1)"},
           {"--out", &given->out, "The folder for the corpus and findings (default: in the cache)"},
           {"--seeds", &given->seeds, "A file or folder of traces to start from"},
           {"--lab", &given->check.lab, kLabHelp},
           {"--format", &given->format, "How to write the report (default: text)", false,
            format_names()},
           {"--strict", &given->check.strict, "Fail on warnings too"},
           {"--seed", &given->check.seed, "The fuzzers' seed (default: a fresh one)"},
           {"--", &given->flags, "flags for libFuzzer, such as -max_len=512"}},
          [given] {
            const Report report = fuzz(*given);
            fmt::print("{}", render(report, given->format));
            return status_of(report);
          }};
}

struct CorpusArguments {
  CheckOptions subject;
  std::string corpus;
  std::vector<std::string> files;
  std::string crash;
  std::string name;

  std::vector<Argument> with(std::vector<Argument> own) {
    own.insert(own.begin(), {"CORPUS", &corpus, "The corpus's folder", true});
    own.push_back({"--on", &subject.subject, kSubjectHelp, true});
    own.push_back({"--lab", &subject.lab, kLabHelp});
    return own;
  }
};

int tell_corpus_change(const char* verb, const CorpusChange& change, const char* fate) {
  fmt::print("{} {} of {}\n", verb, change.changed, counted(change.considered, "input"));
  if (change.failing.empty()) return kPassed;
  fmt::print("{} {}, such as {}\n", fate, counted(change.failing.size(), "failing input"),
             terminal_line(change.failing[0].string()));
  return kFailed;
}

Command corpus_merge_command() {
  auto given = std::make_shared<CorpusArguments>();
  return {given->with({{"FILE_OR_DIR", &given->files, "The inputs or traces to take from", true}}),
          [given] {
            return tell_corpus_change(
                "added", merge_corpus(given->subject, given->corpus, given->files), "left out");
          }};
}

Command corpus_minimise_command() {
  auto given = std::make_shared<CorpusArguments>();
  return {given->with({}), [given] {
            return tell_corpus_change("removed", minimise_corpus(given->subject, given->corpus),
                                      "kept");
          }};
}

Command corpus_adopt_command() {
  auto given = std::make_shared<CorpusArguments>();
  return {given->with({{"FILE", &given->crash, "A crash file or a failing trace", true},
                       {"--name", &given->name, "What to call it (default: its rule)"}}),
          [given] {
            const fs::path file =
                adopt_regression(given->subject, given->crash, given->corpus, given->name);
            fmt::print("wrote {}\n", terminal_line(file.string()));
            return kPassed;
          }};
}

const CommandRegistration kFuzzCommand("fuzz",
                                       "Run libFuzzer on an allocator, with a corpus that is kept",
                                       fuzz_command);
const CommandRegistration kCorpusCommand(
    "corpus", "Merge and minimise a corpus, and add regressions to it", [] {
      return Command{
          {}, []() -> int { throw UserError("corpus needs one of merge, minimise and adopt"); }};
    });
const CommandRegistration kCorpusMergeCommand("corpus merge",
                                              "Add the inputs that reach something new",
                                              corpus_merge_command);
const CommandRegistration kCorpusMinimiseCommand(
    "corpus minimise", "Remove the inputs that reach nothing of their own",
    corpus_minimise_command);
const CommandRegistration kCorpusAdoptCommand("corpus adopt",
                                              "Shrink a crash, and keep it as a named regression",
                                              corpus_adopt_command);

}  // namespace
}  // namespace heapvet
