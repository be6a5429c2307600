// The jobs of `heapvet fuzz` and `heapvet corpus`.

#include <fcntl.h>
#include <unistd.h>

#include <fstream>

#include "base/stopwatch.hpp"
#include "host/driver/jobs/fuzzing.hpp"
#include "host/driver/jobs/jobs.hpp"

namespace heapvet {
namespace {

void consider_known_traces(Runner& runner, Problems& problems, const std::vector<Trace>& traces) {
  for (const Trace& trace : traces) problems.consider(trace, runner.play(trace));
}

/// One job's share of a campaign: it plays libFuzzer's inputs, and shrinks those with a new
/// finding. It may be killed at any moment, so it writes each finding to a file at once.
class Fuzzing {
 public:
  Fuzzing(Runner& runner, const FuzzJob& job, Progress& progress)
      : runner_(runner),
        steering_(runner.stances()),
        problems_(runner, steering_),
        job_(job),
        progress_(progress) {
    consider_known_traces(runner_, problems_, job.known);
    save_problems();
    // libFuzzer writes its log to the error stream.
    const int file = open(job.log.c_str(), O_WRONLY | O_CREAT | O_TRUNC, 0644);
    if (file < 0) throw std::runtime_error("cannot write " + job.log);
    dup2(file, STDERR_FILENO);
    close(file);
    clock_ = {};
  }

  bool step(Trace trace, PathCounts& counts) {
    std::erase_if(trace.calls, [&](const Call& call) { return !steering_.permits(call); });
    const std::uint64_t before = runner_.calls_made();
    const std::vector<Finding>& findings = play_counting(runner_, trace, counts);
    progress_.calls += runner_.calls_made() - before;
    ++progress_.traces;
    // Whatever grew from a fatal trace would end at the same call.
    if (std::ranges::any_of(findings, &Finding::ruins_heap)) counts.fill(0);
    if (!findings.empty()) take_up(trace, findings);

    return clock_.seconds() < job_.seconds;
  }

 private:
  void take_up(const Trace& trace, const std::vector<Finding>& findings) {
    // Shrinking takes a while, so the first trace of its kind waits on disk as it is.
    const Finding& gravest = findings[0];
    const bool first = kinds_seen_.emplace(gravest.violation.rule, gravest.severity).second;
    const std::string unshrunk = first ? save(*gravest.violation.rule, trace) : "";
    const std::uint64_t work = runner_.meter().work();
    problems_.consider(trace, findings);
    if (runner_.meter().work() != work) save_problems();
    if (first && !saved_.contains(unshrunk)) unlink(unshrunk.c_str());
  }

  void save_problems() {
    const std::vector<Problem> problems = problems_.distinct();
    progress_.findings = problems.size();
    for (const Problem& problem : problems) {
      saved_.insert(save(*problem.finding.violation.rule, problem.trace));
    }
  }

  /// Returns the file's path.
  std::string save(const Rule& rule, const Trace& trace) const {
    std::string file = job_.found_folder + "/" + found_file_name(rule, trace);
    const std::string draft = fmt::format("{}/.draft-{}", job_.found_folder, getpid());
    std::ofstream out(draft);
    out << to_file_text(trace);
    out.close();
    if (!out || std::rename(draft.c_str(), file.c_str()) != 0) {
      throw std::runtime_error("cannot write " + file);
    }
    return file;
  }

  Runner& runner_;
  Stances steering_;
  Problems problems_;
  const FuzzJob& job_;
  Progress& progress_;
  Stopwatch clock_;
  std::set<std::pair<const Rule*, Severity>> kinds_seen_;
  std::set<std::string> saved_;
};

}  // namespace

FuzzJob::Answer perform(Loaded& loaded, const FuzzJob& job) {
  const ScopedTimeout timeout(loaded.runner.meter(), ScopedTimeout::kShort);
  Fuzzing fuzzing(loaded.runner, job, loaded.progress);
  const std::optional<int> status = run_libfuzzer(
      job.arguments, loaded.runner.specification(),
      [&](Trace trace, PathCounts& counts) { return fuzzing.step(std::move(trace), counts); });
  return {loaded.progress, status};
}

GroupJob::Answer perform(Loaded& loaded, const GroupJob& job) {
  Stances steering = loaded.runner.stances();
  Problems problems(loaded.runner, steering, loaded.watch.blocks_since());
  const ScopedTimeout timeout(loaded.runner.meter(), ScopedTimeout::kShort);
  consider_known_traces(loaded.runner, problems, job.traces);
  return problems.distinct();
}

FeaturesJob::Answer perform(Loaded& loaded, const FeaturesJob& job) {
  FeaturesJob::Answer plays;
  for (const Trace& trace : job.traces) {
    PathCounts counts{};
    const Play play = {play_counting(loaded.runner, trace, counts)};
    std::vector<std::size_t> features;
    for (std::size_t path = 0; path < counts.size(); ++path) {
      if (counts[path] == 0) continue;
      features.push_back(8 * path + static_cast<std::size_t>(std::bit_width(counts[path])) - 1);
    }
    plays.push_back({features, play.fails()});
  }
  return plays;
}

}  // namespace heapvet
