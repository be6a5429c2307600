#include "checker/campaign/round.hpp"

#include <atomic>
#include <fstream>
#include <future>
#include <mutex>

#include "base/lists.hpp"
#include "checker/run/driver.hpp"

namespace heapvet {
namespace {

constexpr std::chrono::milliseconds kRoundTickInterval(250);

/// The first flag that libFuzzer did not know. It would only warn of it, and go on.
void refuse_unknown_flag(const fs::path& log) {
  constexpr std::string_view kWarning = "unrecognized flag ";
  constexpr int kOpeningLines = 40;
  std::ifstream in(log);
  std::string line;
  for (int count = 0; count < kOpeningLines && std::getline(in, line); ++count) {
    const std::size_t at = line.find(kWarning);
    if (at == std::string::npos) continue;
    const std::size_t name = at + kWarning.size();
    throw UserError("libFuzzer has no flag " + line.substr(name, line.find(';', name) - name));
  }
}

/// Runs one driver per job, each waited for by a thread of its own. The jobs share only the corpus
/// folder, which libFuzzer reloads. The calling thread adds up their progress. If one dies or
/// fails, the others are stopped.
class FuzzRound {
 public:
  FuzzRound(const Build& build, const CampaignFolder& folder, const RoundRequest& request)
      : build_(build),
        folder_(folder),
        request_(request),
        tallies_(static_cast<std::size_t>(request.jobs)) {}

  RoundResult run() {
    std::vector<std::future<void>> jobs;
    jobs.reserve(tallies_.size());
    for (std::size_t job = 0; job < tallies_.size(); ++job) {
      jobs.push_back(std::async(std::launch::async, [this, job] { run_one(job); }));
    }
    for (const std::future<void>& job : jobs) {
      while (job.wait_for(kRoundTickInterval) != std::future_status::ready) {
        if (!request_.tick(sum())) stopping_ = true;
      }
    }
    for (std::future<void>& job : jobs) job.get();
    result_.tally = sum();
    return std::move(result_);
  }

 private:
  fs::path log_of(std::size_t job) const {
    return folder_.logs() / fmt::format("job-{}.log", job + 1);
  }

  FuzzJob order_for(std::size_t job) const {
    // libFuzzer's seed is an int, and 0 would mean the time of day.
    const std::uint64_t seed = Random(request_.seed + job).between(1, INT32_MAX);
    std::vector<std::string> arguments = {fmt::format("-seed={}", seed), "-max_len=2048",
                                          "-reload=10"};
    append(arguments, request_.flags);
    arguments.push_back(folder_.corpus());
    return {arguments, request_.seconds, request_.known, folder_.found(), log_of(job)};
  }

  void run_one(std::size_t job) try {
    fs::remove(log_of(job));
    JobOptions options;
    options.cpu_seconds += request_.seconds;
    options.writable = {folder_.corpus(), folder_.found(), folder_.logs()};
    options.tick = [&](const Progress& so_far) {
      note_progress(job, so_far);
      if (!request_.flags.empty()) refuse_unknown_flag(log_of(job));
      return !stopping_;
    };
    const FuzzJob::Answer answer = run_job(build_, order_for(job), options);
    note_progress(job, answer.done);
    refuse_unknown_flag(log_of(job));
    if (answer.status.value_or(0) != 0) {
      throw UserError("libFuzzer gave up; see {}", log_of(job).string());
    }
    const std::scoped_lock lock(mutex_);
    result_.finished |= answer.status.has_value();
  } catch (const DriverDied& death) {
    if (stopping_.exchange(true)) return;
    const std::scoped_lock lock(mutex_);
    result_.deaths.push_back({death.what(), death.trace});
  } catch (...) {
    stopping_ = true;
    throw;
  }

  void note_progress(std::size_t job, const Progress& so_far) {
    const std::scoped_lock lock(mutex_);
    if (so_far.traces != 0) tallies_[job] = so_far;
  }

  Progress sum() {
    const std::scoped_lock lock(mutex_);
    Progress total;
    for (const Progress& tally : tallies_) add_progress(total, tally);
    return total;
  }

  const Build& build_;
  const CampaignFolder& folder_;
  const RoundRequest& request_;
  std::atomic<bool> stopping_ = false;
  std::mutex mutex_;
  std::vector<Progress> tallies_;
  RoundResult result_;
};

}  // namespace

void add_progress(Progress& sum, const Progress& more) {
  sum = {sum.traces + more.traces, sum.calls + more.calls, std::max(sum.findings, more.findings)};
}

void check_libfuzzer_flags(const std::vector<std::string>& flags) {
  constexpr std::pair<std::string_view, std::string_view> kRefused[] = {
      {"-fork", "use --jobs"},
      {"-jobs=", "use --jobs"},
      {"-workers=", "use --jobs"},
      {"-max_total_time=", "use --time"},
      {"-seed=", "use --seed"},
      {"-merge", "use heapvet corpus merge"},
      {"-set_cover_merge=", "use heapvet corpus minimise"},
      {"-minimize_crash", "use heapvet shrink"},
      {"-cleanse_crash=", "use heapvet shrink"},
      {"-dict=", "inputs are changed as calls, not as bytes"},
      {"-timeout=", "a hang is found by counting steps"},
      {"-rss_limit_mb=", "the subject's budget limits its memory"},
      {"-handle_", "a crash is a finding, and the campaign goes on"},
      {"-help=", "see https://llvm.org/docs/LibFuzzer.html#options"}};
  for (const std::string& flag : flags) {
    if (!flag.starts_with('-') || flag.starts_with("--") || flag.find('=') == std::string::npos) {
      throw UserError(
          "'{}' is not a libFuzzer flag, such as -max_len=512; to add inputs, use --seeds", flag);
    }
    for (const auto& [start, advice] : kRefused) {
      if (flag.starts_with(start)) {
        throw UserError("libFuzzer's {} does not apply here: {}", flag, advice);
      }
    }
  }
}

RoundResult run_round(const Build& build, const CampaignFolder& folder,
                      const RoundRequest& request) {
  return FuzzRound(build, folder, request).run();
}

}  // namespace heapvet
