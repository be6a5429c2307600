#include "cli/fuzz/campaign.hpp"

#include <fmt/core.h>

#include <atomic>
#include <chrono>
#include <csignal>
#include <nlohmann/json.hpp>

#include "cli/check/blame/blame.hpp"
#include "cli/check/driver.hpp"
#include "cli/check/part_search.hpp"
#include "cli/check/play.hpp"
#include "cli/check/replay/replay.hpp"
#include "cli/check/replay/trace_file.hpp"
#include "cli/fuzz/round.hpp"
#include "cli/progress_line.hpp"
#include "cli/report/output.hpp"
#include "cli/report/text/layout.hpp"
#include "driver/protocol.hpp"
#include "harness/compose/random.hpp"
#include "harness/search/search.hpp"
#include "harness/trace/text.hpp"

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

class Campaign {
 public:
  Campaign(Report& report, const FuzzOptions& options, const CampaignFolder& folder)
      : report_(report), options_(options), folder_(folder), random_(options.check.seed) {}

  void run() {
    const std::size_t inputs_before = folder_.inputs();
    std::vector<Part>& parts = report_.prepared->parts;
    for (Part& part : parts) open(part);
    started_ = Clock::now();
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
    report_.notes.push_back(
        fmt::format("{}the corpus has {} ({} before); the same command resumes from {}",
                    campaign_interrupted ? "interrupted; " : "", counted(folder_.inputs(), "input"),
                    inputs_before, folder_.path().string()));
  }

 private:
  using Clock = std::chrono::steady_clock;

  double seconds_spent() const {
    return std::chrono::duration<double>(Clock::now() - started_).count();
  }
  double seconds_left() const {
    const double limit = options_.check.seconds;
    return limit > 0 ? limit - seconds_spent() : kLongestRoundSeconds;
  }
  bool is_over() const { return campaign_interrupted || finished_ || seconds_left() <= 0; }

  void open(Part& part) {
    const Build usual = part.build;
    PartSearch found = search_part(part, {.seed = report_.seed, .budget = kOpeningBudget});
    if (part.build.module != usual.module) {
      // Another build can pass so short a search by luck; check's own search decides.
      part.build = usual;
      found = search_part(part, {.budget = kDefaultBudget});
    }
    tally_.add({found.traces, found.calls, found.problems.size()});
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
                   .tick = [this](const FuzzTally& so_far) { return show_progress(so_far); }});
    tally_.add(round.tally);
    finished_ |= round.finished;
    for (const RoundResult::Death& death : round.deaths) look_into(build, death);
  }

  /// It counts against the subject only if the trace alone does it again. Nothing can be steered
  /// around such a fault, so the campaign ends there.
  void look_into(const Build& build, const RoundResult::Death& death) {
    const Play play = play_all(build, {death.trace}).plays[0];
    if (play.fails()) {
      folder_.keep_found(*play.findings[0].violation.rule, death.trace);
      report_.notes.push_back("the campaign ended early: " + death.how);
      finished_ = true;
    } else if (++unexplained_deaths_ == kMostUnexplainedDeaths) {
      throw UserError(death.how + ", and no single trace repeats that");
    }
  }

  bool show_progress(FuzzTally so_far) {
    so_far.add(tally_);
    if (ProgressLine::is_visible()) {
      progress_.show(fmt::format("fuzzing: {:.0f} s, {}, {} kept, {} (Ctrl-C reports)",
                                 seconds_spent(), counted(so_far.calls, "call"),
                                 counted(folder_.inputs(), "input"),
                                 counted(so_far.findings, "finding")));
    }
    return !campaign_interrupted;
  }

  void report_findings(std::size_t index) {
    const std::vector<Trace> traces = folder_.found_traces();
    if (traces.empty()) return;
    Part& part = report_.prepared->parts[index];
    const std::vector<Play> plays = play_on_target(part, traces).plays;
    const auto add = [&](ReportedFinding finding) {
      finding.part = index;
      report_.findings.push_back(std::move(finding));
    };
    nlohmann::json survivable = nlohmann::json::array();
    bool killer_seen = false;
    for (std::size_t at = 0; at < traces.size(); ++at) {
      if (!plays[at].killed_driver) {
        survivable.push_back(to_text(traces[at]));
      } else if (!std::exchange(killer_seen, true)) {
        add(unexplained(plays[at].findings[0], traces[at]));
      }
    }
    const nlohmann::json grouped = run_job(part.build, "group", {{"traces", survivable}});
    for (const nlohmann::json& packed : grouped["findings"]) {
      const Trace trace = parse_trace(packed["trace"].get<std::string>());
      if (auto finding = confirm_and_blame(part.build, unpack_finding(packed), trace)) {
        add(std::move(*finding));
      }
    }
  }

  Report& report_;
  const FuzzOptions& options_;
  const CampaignFolder& folder_;
  Random random_;
  ProgressLine progress_;
  Clock::time_point started_;
  FuzzTally tally_;
  bool finished_ = false;
  unsigned unexplained_deaths_ = 0;
};

}  // namespace

Report fuzz(const FuzzOptions& options) {
  constexpr std::uint64_t kMostJobs = 1024;
  std::optional<CampaignFolder> folder;
  Report report = report_on(options.check, [&](Report& judged) {
    if (options.jobs == 0 || options.jobs > kMostJobs) {
      throw UserError(fmt::format("--jobs must be from 1 to {}", kMostJobs));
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
  if (folder) save_findings(report, folder->path());
  return report;
}

}  // namespace heapvet
