// The jobs of `heapvet fuzz` and `heapvet corpus`.

#include <fcntl.h>
#include <unistd.h>

#include <bit>
#include <chrono>
#include <fstream>
#include <nlohmann/json.hpp>

#include "driver/fuzz/engine.hpp"
#include "driver/fuzz/found.hpp"
#include "driver/job.hpp"
#include "driver/protocol.hpp"
#include "harness/guard/meter.hpp"
#include "harness/search/problems.hpp"

namespace heapvet {
namespace {

void consider_known_traces(Runner& runner, Problems& problems, const nlohmann::json& texts) {
  for (const nlohmann::json& text : texts) {
    const Trace trace = parse_trace(text.get_ref<const std::string&>());
    problems.consider(trace, runner.play(trace));
  }
}

/// One job's share of a campaign. It may be killed at any moment, so it writes as it goes.
class FuzzJob {
 public:
  FuzzJob(Runner& runner, const nlohmann::json& request)
      : runner_(runner),
        steering_(runner.stances()),
        problems_(runner, steering_),
        found_folder_(request.at("found")),
        seconds_(request.at("seconds")) {
    meter.patience = 1;
    consider_known_traces(runner_, problems_, request.at("known"));
    save_problems();
    // libFuzzer's own output goes to the log, and the error stream is kept for the progress.
    const auto log = request.at("log").get<std::string>();
    const int file = open(log.c_str(), O_WRONLY | O_CREAT | O_TRUNC, 0644);
    if (file < 0) throw std::runtime_error("cannot write " + log);
    dup2(file, STDERR_FILENO);
    close(file);
    started_ = Clock::now();
  }

  bool step(Trace trace, PathCounts& counts) {
    std::erase_if(trace.calls, [&](const Call& call) { return !steering_.permits(call); });
    const std::uint64_t before = runner_.calls_made();
    const std::vector<Finding>& findings = play_counting(runner_, trace, counts);
    calls_ += runner_.calls_made() - before;
    ++traces_;
    // Whatever grew from a fatal trace would end at the same call.
    if (any_is_fatal(findings)) counts.fill(0);
    if (!findings.empty()) take_up(trace, findings);

    const double seconds = std::chrono::duration<double>(Clock::now() - started_).count();
    if (seconds >= next_progress_) {
      dprintf(progress_, "\n%s\n", tally().dump().c_str());
      next_progress_ = seconds + kSecondsBetweenProgress;
    }
    return seconds < seconds_;
  }

  nlohmann::json tally() const {
    return {{"traces", traces_}, {"calls", calls_}, {"findings", distinct_}};
  }

 private:
  using Clock = std::chrono::steady_clock;
  static constexpr double kSecondsBetweenProgress = 0.25;

  void take_up(const Trace& trace, const std::vector<Finding>& findings) {
    // Shrinking takes a while, so the first trace of its kind waits on disk as it is.
    const Finding& gravest = findings[0];
    const bool first = kinds_seen_.emplace(gravest.violation.rule, gravest.severity).second;
    const std::string unshrunk = first ? save(*gravest.violation.rule, trace) : "";
    const std::uint64_t work = meter.work();
    problems_.consider(trace, findings);
    if (meter.work() != work) save_problems();
    if (first && !saved_.contains(unshrunk)) unlink(unshrunk.c_str());
  }

  void save_problems() {
    const std::vector<Problem> problems = problems_.distinct();
    distinct_ = problems.size();
    for (const Problem& problem : problems) {
      saved_.insert(save(*problem.finding.violation.rule, problem.trace));
    }
  }

  /// Returns the file's path.
  std::string save(const Rule& rule, const Trace& trace) const {
    std::string file = found_folder_ + "/" + found_file_name(rule, trace);
    const std::string draft = fmt::format("{}/.draft-{}", found_folder_, getpid());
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
  std::string found_folder_;
  double seconds_;
  int progress_ = dup(STDERR_FILENO);
  Clock::time_point started_;
  double next_progress_ = 0;
  std::uint64_t traces_ = 0;
  std::uint64_t calls_ = 0;
  std::size_t distinct_ = 0;
  std::set<std::pair<const Rule*, Severity>> kinds_seen_;
  std::set<std::string> saved_;
};

nlohmann::json fuzz_job(Loaded& loaded, const nlohmann::json& request) {
  FuzzJob job(loaded.runner, request);
  const std::optional<int> status = run_libfuzzer(
      request.at("arguments"), loaded.runner.specification(),
      [&](Trace trace, PathCounts& counts) { return job.step(std::move(trace), counts); });
  nlohmann::json answer = job.tally();
  if (status) answer["status"] = *status;
  return answer;
}

/// One finding for each cause among the traces.
nlohmann::json group_job(Loaded& loaded, const nlohmann::json& request) {
  Stances steering = loaded.runner.stances();
  Problems problems(loaded.runner, steering);
  meter.patience = 1;
  consider_known_traces(loaded.runner, problems, request.at("traces"));
  nlohmann::json findings = nlohmann::json::array();
  for (const Problem& problem : problems.distinct()) {
    findings.push_back(pack(problem.finding));
    findings.back()["trace"] = to_text(problem.trace);
  }
  return {{"findings", findings}};
}

/// For each trace, its features: a path, and roughly how often it was taken.
nlohmann::json features_job(Loaded& loaded, const nlohmann::json& request) {
  nlohmann::json plays = nlohmann::json::array();
  for (const nlohmann::json& text : request.at("traces")) {
    PathCounts counts{};
    const std::vector<Finding>& findings =
        play_counting(loaded.runner, parse_trace(text.get_ref<const std::string&>()), counts);
    std::vector<std::size_t> features;
    for (std::size_t path = 0; path < counts.size(); ++path) {
      if (counts[path] == 0) continue;
      features.push_back(8 * path + static_cast<std::size_t>(std::bit_width(counts[path])) - 1);
    }
    const bool fails = !findings.empty() && findings[0].severity > Severity::Warning;
    plays.push_back({{"features", features}, {"fails", fails}});
  }
  return {{"plays", plays}};
}

const JobRegistration kFuzzJob("fuzz", fuzz_job);
const JobRegistration kGroupJob("group", group_job);
const JobRegistration kFeaturesJob("features", features_job);

}  // namespace
}  // namespace heapvet
