
#include "grading/grade.hpp"

#include <fmt/core.h>

#include "base/error.hpp"
#include "base/progress_line.hpp"
#include "base/stopwatch.hpp"
#include "base/text/escape.hpp"
#include "grading/shard.hpp"
#include "grading/store/fingerprint.hpp"
#include "grading/tables/tables.hpp"
#include "grading/workers.hpp"
#include "host/sandbox/process.hpp"

namespace heapvet {
namespace {

class GradingProgress {
 public:
  explicit GradingProgress(std::size_t total) : total_(total) { draw(""); }

  void advance() {
    ++done_;

    const std::size_t left = static_cast<std::size_t>(clock_.seconds()) * (total_ - done_) / done_;
    draw(fmt::format(", about {}:{:02} to go", left / 60, left % 60));
  }

 private:
  void draw(const std::string& estimate) {
    line_.show(fmt::format("Graded {} of {}{}", done_, total_, estimate));
  }

  ProgressLine line_;
  std::size_t total_;
  std::size_t done_ = 0;
  Stopwatch clock_;
};

/// Of all that every result depends on. A bad lab stops the run here, before it costs anybody.
Fingerprint settings_fingerprint(const CheckOptions& options) {
  Fingerprint settings = own_fingerprint();
  settings.add(
      fmt::format("{} {} {} {}", options.seed, options.budget, options.seconds, options.strict));
  if (options.bits != 0) settings.add(std::to_string(options.bits));
  if (options.lab.empty()) return settings;
  const std::shared_ptr<const Lab> lab = load_lab(options.lab);
  rubric_of(lab.get());
  return settings.add(*lab);
}

struct GradingTask {
  const HandIn* submission;
  std::string key;
};

void grade_each(const std::vector<GradingTask>& tasks, const GradeOptions& options) {
  const fs::path out = fs::absolute(options.out);
  GradingProgress progress(tasks.size());
  run_in_workers(
      tasks.size(), options.jobs != 0 ? options.jobs : available_processors(),
      [&](std::size_t task) {
        grade_submission(*tasks[task].submission, options.check, out, tasks[task].key);
      },
      [&](std::size_t task, const std::string& problem) {
        if (!problem.empty()) store_failure(*tasks[task].submission, options.check, out, problem);
        progress.advance();
      });
}

std::string roster_summary(const Roster& roster, std::size_t graded, std::size_t unchanged) {
  constexpr std::size_t kMostNamed = 10;
  std::string text = fmt::format("Graded {}", graded);
  if (!roster.layout.empty()) text += fmt::format(" from a {} download", roster.layout);
  if (unchanged > 0) text += fmt::format("; {} had not changed", unchanged);
  text += ".\n";
  for (std::size_t index = 0; index < std::min(roster.ignored.size(), kMostNamed); ++index) {
    text += fmt::format("Passed over {}: no folder, source file or archive.\n",
                        terminal_line(roster.ignored[index]));
  }
  if (roster.ignored.size() > kMostNamed) {
    text += fmt::format("Passed over {} more.\n", roster.ignored.size() - kMostNamed);
  }
  return text;
}

}  // namespace

int grade_class(GradeOptions options) {
  const Shard shard = options.shard.empty() ? Shard() : parse_shard(options.shard);
  const Fingerprint settings = settings_fingerprint(options.check);
  // Workers change directory.
  if (!options.check.lab.empty() && !files_of_lab(*load_lab(options.check.lab)).empty()) {
    options.check.lab = fs::canonical(options.check.lab);
  }
  const Roster roster = read_roster(options.download, options.out);
  create_results_folder(options.out);
  forget_shard(shard, options.out);
  for (const std::string& lack : missing_protections()) fmt::print(stderr, "heapvet: {}\n", lack);

  const std::string toolchain = toolchain_fingerprint().text();
  Fingerprint whole_class = settings;
  std::vector<std::string> names;
  std::vector<GradingTask> tasks;
  for (std::size_t index = 0; index < roster.submissions.size(); ++index) {
    const HandIn& submission = roster.submissions[index];
    const std::string contents = Fingerprint().add(submission).text();
    whole_class.add(contents);
    if (!shard.holds(index)) continue;
    names.push_back(submission.result_name);
    const std::string key = Fingerprint(settings).add(toolchain).add(contents).text();
    const std::optional<StudentResult> stored = load_result(options.out, submission.result_name);
    if (options.force || !stored || stored->key != key) tasks.push_back({&submission, key});
  }
  grade_each(tasks, options);

  std::vector<StudentResult> results;
  for (const std::string& name : names) {
    std::optional<StudentResult> result = load_result(options.out, name);
    if (!result) throw UserError("the result of {} was removed during the run", name);
    results.push_back(std::move(*result));
  }
  std::string summary = roster_summary(roster, tasks.size(), names.size() - tasks.size());
  if (shard.count == 1) {
    summary += write_class_tables(results, options.out);
  } else {
    write_file(fs::path(options.out) / "shards" / (shard.name() + ".csv"),
               grades_file_text(results));
    summary +=
        class_summary(results) + "Once every shard is done, `heapvet merge` writes grades.csv.\n";
  }
  if (!options.shard.empty()) record_shard(shard, whole_class.text(), results, options.out);
  fmt::print("{}", options.format == "csv" ? grades_csv(results) : summary);
  return kPassed;
}

}  // namespace heapvet
