#include "cli/fuzz/round.hpp"

#include <fmt/core.h>

#include <atomic>
#include <fstream>
#include <future>
#include <mutex>
#include <nlohmann/json.hpp>

#include "cli/check/driver.hpp"
#include "harness/compose/random.hpp"
#include "harness/trace/text.hpp"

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

  nlohmann::json order_for(std::size_t job) const {
    // libFuzzer's seed is an int, and 0 would mean the time of day.
    const std::uint64_t seed = Random(request_.seed + job).between(1, INT32_MAX);
    std::vector<std::string> arguments = {fmt::format("-seed={}", seed), "-max_len=2048",
                                          "-reload=10"};
    arguments.insert(arguments.end(), request_.flags.begin(), request_.flags.end());
    arguments.push_back(folder_.corpus());
    nlohmann::json known = nlohmann::json::array();
    for (const Trace& trace : request_.known) known.push_back(to_text(trace));
    return {{"arguments", arguments},
            {"seconds", request_.seconds},
            {"known", known},
            {"found", folder_.found().string()},
            {"log", log_of(job).string()}};
  }

  void run_one(std::size_t job) try {
    fs::remove(log_of(job));
    JobOptions options;
    options.cpu_seconds += request_.seconds;
    options.writable = {folder_.corpus(), folder_.found(), folder_.logs()};
    options.tick = [&](const std::string& err) {
      note_progress(job, err);
      if (!request_.flags.empty()) refuse_unknown_flag(log_of(job));
      return !stopping_;
    };
    const nlohmann::json answer = run_job(build_, "fuzz", order_for(job), options);
    note_tally(job, answer);
    refuse_unknown_flag(log_of(job));
    if (answer.value("status", 0) != 0) {
      throw UserError(fmt::format("libFuzzer gave up; see {}", log_of(job).string()));
    }
    const std::scoped_lock lock(mutex_);
    result_.finished |= answer.contains("status");
  } catch (const DriverDied& death) {
    if (stopping_.exchange(true)) return;
    const std::scoped_lock lock(mutex_);
    result_.deaths.push_back({death.what(), death.trace});
  } catch (...) {
    stopping_ = true;
    throw;
  }

  /// The driver's last line is its tally.
  void note_progress(std::size_t job, const std::string& err) {
    const std::size_t start = err.rfind("\n{");
    if (start == std::string::npos) return;
    note_tally(job, nlohmann::json::parse(err.substr(start), nullptr, false));
  }

  void note_tally(std::size_t job, const nlohmann::json& told) {
    const auto count = [&](const char* key) {
      return told.contains(key) && told[key].is_number_unsigned() ? told[key].get<std::uint64_t>()
                                                                  : 0;
    };
    const std::scoped_lock lock(mutex_);
    if (count("traces") != 0) tallies_[job] = {count("traces"), count("calls"), count("findings")};
  }

  FuzzTally sum() {
    const std::scoped_lock lock(mutex_);
    FuzzTally total;
    for (const FuzzTally& tally : tallies_) total.add(tally);
    return total;
  }

  const Build& build_;
  const CampaignFolder& folder_;
  const RoundRequest& request_;
  std::atomic<bool> stopping_ = false;
  std::mutex mutex_;
  std::vector<FuzzTally> tallies_;
  RoundResult result_;
};

}  // namespace

void FuzzTally::add(const FuzzTally& other) {
  traces += other.traces;
  calls += other.calls;
  findings = std::max(findings, other.findings);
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
      throw UserError(fmt::format(
          "'{}' is not a libFuzzer flag, such as -max_len=512; to add inputs, use --seeds", flag));
    }
    for (const auto& [start, advice] : kRefused) {
      if (flag.starts_with(start)) {
        throw UserError(fmt::format("libFuzzer's {} does not apply here: {}", flag, advice));
      }
    }
  }
}

RoundResult run_round(const Build& build, const CampaignFolder& folder,
                      const RoundRequest& request) {
  return FuzzRound(build, folder, request).run();
}

}  // namespace heapvet
