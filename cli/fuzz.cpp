// fuzz, and corpus with its subcommands.

#include <fmt/core.h>

#include <random>

#include "base/text/escape.hpp"
#include "base/text/numbers.hpp"
#include "checker/campaign/campaign.hpp"
#include "cli/command.hpp"
#include "report/report.hpp"

namespace heapvet {
namespace {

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

}  // namespace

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
           {"--bits", &given->check.bits, kBitsHelp, false, {"32", "64"}},
           {"--format", &given->format, "How to write the report (default: text)", false,
            format_names()},
           {"--strict", &given->check.strict, "Fail on warnings too"},
           {"--seed", &given->check.seed, "The fuzzers' seed (default: a fresh one)"},
           {"--", &given->flags, "flags for libFuzzer, such as -max_len=512"}},
          [given] {
            CampaignResult result = fuzz(*given);
            if (!result.folder.empty()) save_findings(result.report, result.folder);
            return print_report(result.report, given->format);
          }};
}

Command corpus_command() {
  return {{}, []() -> int { throw UserError("corpus needs one of merge, minimise and adopt"); }};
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

}  // namespace heapvet
