#include "checker/campaign/campaign.hpp"

#include <atomic>

#include "base/progress_line.hpp"
#include "base/stopwatch.hpp"
#include "base/text/numbers.hpp"
#include "checker/campaign/round.hpp"
#include "checker/explain/blame.hpp"
#include "checker/run/driver.hpp"
#include "checker/run/trace_file.hpp"
#include "checker/search/search.hpp"
#include "checker/triage/triage.hpp"

namespace heapvet {
namespace {

/// Fresh drivers bound what one may leak or write, and give each part of a subject its turn.
constexpr double kLongestRoundSeconds = 120;
/// A short run of check's search opens a campaign: it settles which build is to be judged, and
/// plays the traces that chance would not write.
constexpr std::uint64_t kOpeningBudget = 100'000;
constexpr unsigned kMostUnexplainedDeaths = 3;

std::atomic<bool> campaign_interrupted = false;

/// A second signal ends the process at once.
void end_campaign_on_signals() {
  struct sigaction action = {};
  action.sa_handler = [](int) { campaign_interrupted = true; };
  action.sa_flags = static_cast<int>(SA_RESETHAND | SA_RESTART);
  for (const int number : {SIGINT, SIGTERM, SIGHUP}) {
    struct sigaction before = {};
    sigaction(number, nullptr, &before);
    if (number != SIGHUP || before.sa_handler != SIG_IGN) sigaction(number, &action, nullptr);
  }
}

/// One run of `heapvet fuzz`: a short search of each part, then rounds of libFuzzer until the time
/// is up. Findings are kept as files in the campaign's folder. At the end all of those are played
/// again, so the report holds what still fails, including what earlier runs found.
class Campaign {
 public:
  Campaign(Report& report, const FuzzOptions& options, const CampaignFolder& folder)
      : report_(report), options_(options), folder_(folder), random_(options.check.seed) {}

  void run() {
    const std::size_t inputs_before = folder_.inputs();
    std::vector<Part>& parts = report_.prepared->parts;
    for (Part& part : parts) open(part);
    clock_ = {};
    while (!is_over()) {
      const double share =
          std::min(seconds_left(), kLongestRoundSeconds) / static_cast<double>(parts.size());
      for (const Part& part : parts) {
        if (!campaign_interrupted) fuzz_for(part.build, share);
      }
    }
    progress_.wipe();
    report_.traces = tally_.traces;
    report_.calls = tally_.calls;
    for (std::size_t part = 0; part < parts.size(); ++part) report_findings(part);
    report_.notes.emplace_back(
        note::CampaignKept{campaign_interrupted, folder_.inputs(), inputs_before, folder_.path()});
  }

 private:
  double seconds_left() const {
    const double limit = options_.check.seconds;
    return limit > 0 ? limit - clock_.seconds() : kLongestRoundSeconds;
  }
  bool is_over() const { return campaign_interrupted || finished_ || seconds_left() <= 0; }

  void open(Part& part) {
    const Build usual = part.build;
    PartSearch found =
        DriverJudge().search_part(part, {.seed = report_.seed, .budget = kOpeningBudget});
    if (part.build.module != usual.module || !found.overruled.empty()) {
      // Another build can pass so short a search by luck; check's own search decides.
      part.build = usual;
      found = DriverJudge().search_part(part, {.budget = kDefaultBudget});
    }
    add_progress(tally_, {found.traces, found.calls, found.problems.size()});
    for (const Problem& problem : found.problems) {
      folder_.keep_found(*problem.finding.violation.rule, problem.trace);
    }
    note_what_was_checked(report_, found);
  }

  void fuzz_for(Build build, double seconds) {
    add_literal_sizes(build);
    const RoundResult round =
        run_round(build, folder_,
                  {.jobs = options_.jobs,
                   .seconds = seconds,
                   .seed = random_.next(),
                   .flags = options_.flags,
                   .known = folder_.found_traces(),
                   .tick = [this](const Progress& so_far) { return show_progress(so_far); }});
    add_progress(tally_, round.tally);
    finished_ |= round.finished;
    for (const RoundResult::Death& death : round.deaths) look_into(build, death);
  }

  /// Nothing can be steered around a fault that kills the driver, so the campaign ends there.
  void look_into(const Build& build, const RoundResult::Death& death) {
    if (const auto again = DriverJudge().repeat_death(build, death.trace)) {
      folder_.keep_found(*again->findings[0].violation.rule, death.trace);
      report_.notes.emplace_back(note::CampaignEndedEarly{death.how});
      finished_ = true;
    } else if (++unexplained_deaths_ == kMostUnexplainedDeaths) {
      throw UserError(death.how + ", and no single trace repeats that");
    }
  }

  bool show_progress(Progress so_far) {
    add_progress(so_far, tally_);
    if (ProgressLine::is_visible()) {
      progress_.show(fmt::format("fuzzing: {:.0f} s, {}, {} kept, {} (Ctrl-C reports)",
                                 clock_.seconds(), counted(so_far.calls, "call"),
                                 counted(folder_.inputs(), "input"),
                                 counted(so_far.findings, "finding")));
    }
    return !campaign_interrupted;
  }

  void report_findings(std::size_t index) {
    const std::vector<Trace> traces = folder_.found_traces();
    if (traces.empty()) return;
    Part& part = report_.prepared->parts[index];
    const std::vector<Play> plays = DriverJudge().play_on_target(part, traces).plays;
    GroupJob survivable;
    bool killer_seen = false;
    for (std::size_t at = 0; at < traces.size(); ++at) {
      if (!plays[at].killed_driver) {
        survivable.traces.push_back(traces[at]);
      } else if (!std::exchange(killer_seen, true)) {
        file_finding(report_, index, unexplained(plays[at].findings[0], traces[at]));
      }
    }
    report_problems(
        report_, index,
        one_for_each_mistake(run_job(part.build, survivable), part.build.specification));
  }

  Report& report_;
  const FuzzOptions& options_;
  const CampaignFolder& folder_;
  Random random_;
  ProgressLine progress_;
  Stopwatch clock_;
  Progress tally_;
  bool finished_ = false;
  unsigned unexplained_deaths_ = 0;
};

}  // namespace

CampaignResult fuzz(const FuzzOptions& options) {
  constexpr std::uint64_t kMostJobs = 1024;
  std::optional<CampaignFolder> folder;
  Report report = report_on(options.check, [&](Report& judged) {
    if (options.jobs == 0 || options.jobs > kMostJobs) {
      throw UserError("--jobs must be from 1 to {}", kMostJobs);
    }
    check_libfuzzer_flags(options.flags);
    folder.emplace(options.check.subject, options.out);
    if (!options.seeds.empty()) {
      for (const fs::path& file : trace_files({options.seeds})) {
        keep_input(folder->corpus(), load_trace(file));
      }
    }
    end_campaign_on_signals();
    Campaign(judged, options, *folder).run();
  });
  return {std::move(report), folder ? folder->path() : fs::path()};
}

}  // namespace heapvet
