// grade, merge and autograder.

#include "grading/grade.hpp"
#include <fmt/core.h>
#include "cli/command.hpp"
#include "grading/platforms/platforms.hpp"
#include "grading/shard.hpp"
#include "grading/tables/tables.hpp"

namespace heapvet {

Command grade_command() {
  const auto options = std::make_shared<GradeOptions>();
  return {
      {{"DIR_OR_ZIP", &options->download,
        "A folder, source file or archive for each student, or a Canvas, Moodle, Gradescope or "
        "GitHub Classroom download",
        true},
       {"--out", &options->out, "Where the results go; what is there and up to date is kept", true},
       {"--lab", &options->check.lab, "A lab's name or file (default: found from each submission)"},
       {"--bits", &options->check.bits, kBitsHelp, false, {"32", "64"}},
       {"--jobs", &options->jobs, "Submissions at a time (default: one a processor)"},
       {"--shard", &options->shard, "I/N: grade only the I-th of N slices, for `heapvet merge`"},
       {"--seed", &options->check.seed, "The search's seed"},
       {"--budget", &options->check.budget, "Calls to try on each submission"},
       {"--time", &options->check.seconds,
        "Seconds for each, in place of the budget; marks may then vary"},
       {"--strict", &options->check.strict, "Warnings fail, and cost as deviations do"},
       {"--force", &options->force, "Grade again what has not changed"},
       {"--format",
        &options->format,
        "What to print: a summary, or the grades",
        false,
        {"text", "csv"}}},
      [options] { return grade_class(*options); }};
}

Command merge_command() {
  const auto folders = std::make_shared<std::vector<std::string>>();
  const auto out = std::make_shared<std::string>();
  return {
      {{"DIR", folders.get(), "The --out folders of the shards, or the one that they shared", true},
       {"--out", out.get(), "Where the class's results go; it may be one of those", true}},
      [folders, out] {
        const std::vector<StudentResult> results =
            merge_shards({folders->begin(), folders->end()}, *out);
        fmt::print("{}", write_class_tables(results, *out));
        return kPassed;
      }};
}

Command autograder_command() {
  const auto options = std::make_shared<CheckOptions>();
  const auto out = std::make_shared<std::string>("autograder.zip");
  return {{{"--lab", &options->lab, "The lab's name or file", true},
           {"--bits", &options->bits, kBitsHelp, false, {"32", "64"}},
           {"--out", out.get(), "The zip to write, or a folder for autograder.zip"},
           {"--seed", &options->seed, "The search's seed"},
           {"--budget", &options->budget, "Calls to try on each submission"},
           {"--strict", &options->strict, "Warnings fail, and cost as deviations do"}},
          [options, out] { return write_autograder(*options, *out); }};
}

}  // namespace heapvet
