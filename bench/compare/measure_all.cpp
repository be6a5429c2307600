#include "bench/compare/results.hpp"

#include <fcntl.h>

#include <fstream>

#include "base/error.hpp"
#include "base/progress_line.hpp"
#include "base/text/escape.hpp"

namespace heapvet {
namespace {

volatile std::sig_atomic_t bench_interrupted = 0;
const char* bench_stop_file = nullptr;

/// While one exists, the first Ctrl-C asks the trial to stop, and a second is fatal as usual.
class GentleInterrupt : boost::noncopyable {
 public:
  explicit GentleInterrupt(fs::path stop_file) : stop_file_(std::move(stop_file)) {
    bench_stop_file = stop_file_.c_str();
    struct sigaction action = {};
    action.sa_handler = [](int /*signal*/) {
      bench_interrupted = 1;
      close(creat(bench_stop_file, 0644));
    };
    action.sa_flags = static_cast<int>(SA_RESETHAND | SA_RESTART);
    sigaction(SIGINT, &action, &before_);
  }
  ~GentleInterrupt() { sigaction(SIGINT, &before_, nullptr); }

 private:
  fs::path stop_file_;
  struct sigaction before_ = {};
};

void show_bench_progress(ProgressLine& progress, std::string_view text) {
  progress.show(fmt::format("{:.78}", terminal_line(text)));
}

std::string processor_name() {
  std::ifstream info("/proc/cpuinfo");
  for (std::string line; std::getline(info, line);) {
    if (line.starts_with("model name"))
      return line.substr(std::min(line.find(':') + 2, line.size()));
  }
  return "this machine";
}

void add_survey(Measurement& measurement, const Contender& contender, const BenchLoad& load,
                TrialOptions options) {
  // It is the slower run, and a subject that kept within its time should get to the end.
  if (measurement.ending == Ending::Finished) options.cut_off *= 4;
  TrialResult run = run_trial(contender, load, false, options);
  measurement.surveyed_calls = run.calls;
  measurement.figures.merge(run.figures);
  if (run.ending != Ending::Finished && run.ending != Ending::CutOff) take_ending(measurement, run);
}

/// Subjects take turns, so that a busy moment on the machine falls on all of them alike.
void measure_load(const std::vector<Contender>& contenders, const BenchLoad& load,
                  std::uint64_t repeats, const TrialOptions& options, BenchResults& results) {
  for (SubjectResults& subject : results.subjects) {
    subject.measurements.push_back({.ending = Ending::Interrupted});
  }
  ProgressLine progress;
  for (std::uint64_t turn = 0; turn <= repeats; ++turn) {
    for (std::size_t index = 0; index < contenders.size() && bench_interrupted == 0; ++index) {
      Measurement& measurement = results.subjects[index].measurements.back();
      if (went_wrong(measurement.ending)) continue;
      show_bench_progress(progress, fmt::format("{}: {}", load.shown.name, contenders[index].name));
      if (turn == repeats) {
        add_survey(measurement, contenders[index], load, options);
      } else if (measurement.ending != Ending::CutOff) {
        add_timing(measurement, run_trial(contenders[index], load, true, options));
      }
    }
  }
}

void count_subject_steps(const Build& build, const std::vector<BenchLoad>& loads,
                         SubjectResults& subject) {
  std::vector<Trace> traces(loads.size());
  for (std::size_t index = 0; index < loads.size(); ++index) {
    if (!went_wrong(subject.measurements[index].ending)) traces[index] = loads[index].counted;
  }
  const std::vector<CountedPlay> plays = count_steps(build, traces);
  for (std::size_t index = 0; index < loads.size(); ++index) {
    if (plays[index].steps.empty() || !plays[index].failure.empty()) continue;
    subject.measurements[index].figures["steps_per_call"] = steps_per_call(plays[index]);
  }
  // One size that most allocators keep a list for, and one that many send to their last list.
  subject.costs = measure_growth(build, {64, 640});
}

}  // namespace

BenchResults measure_all(const std::vector<Contender>& contenders,
                         const std::vector<BenchLoad>& loads, std::uint64_t repeats,
                         const TrialOptions& options) {
  const GentleInterrupt interrupt(options.shared_folder / kStopFileName);
  BenchResults results{.processor = processor_name(), .cut_off = options.cut_off};
  for (const Contender& contender : contenders) results.subjects.push_back({contender.name});

  for (const BenchLoad& load : loads) {
    results.workloads.push_back(load.shown);
    measure_load(contenders, load, repeats, options, results);
    if (bench_interrupted != 0) break;
  }
  ProgressLine progress;
  for (std::size_t index = 0; index < contenders.size() && bench_interrupted == 0; ++index) {
    if (!contenders[index].watched) continue;
    show_bench_progress(progress, "steps: " + contenders[index].name);
    try {
      count_subject_steps(*contenders[index].watched, loads, results.subjects[index]);
    } catch (const UserError& error) {
      results.notes.push_back(fmt::format("the steps of {} were not counted: {}",
                                          contenders[index].name, error.what()));
    }
  }
  results.interrupted = bench_interrupted != 0;
  return results;
}

}  // namespace heapvet
