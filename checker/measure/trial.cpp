#include "checker/measure/trial.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <csignal>

#include "base/lists.hpp"
#include "base/text/numbers.hpp"
#include "host/sandbox/process.hpp"

namespace heapvet {
namespace {

Bytes half_of_memory() {
  return static_cast<Bytes>(sysconf(_SC_PHYS_PAGES)) * static_cast<Bytes>(getpagesize()) / 2;
}

/// A submission may have printed before it.
std::string final_line(const std::string& text) { return text.substr(text.rfind('\n') + 1); }

TrialResult failure_of(const ProcessResult& process, const Contender& contender) {
  using End = ProcessResult::End;
  if (process.end == End::OutOfMemory) {
    return {Ending::Exhausted,
            fmt::format("exhausted: stopped at {} of memory", size_text(half_of_memory()))};
  }
  if (process.end == End::OutOfTime) return {Ending::Failed, "hung"};
  if (process.end == End::Signalled && process.status == SIGINT) {
    return {Ending::Interrupted, "interrupted"};
  }
  std::string detail = process.end == End::Signalled
                           ? fmt::format("crashed ({})", signal_text(process.status))
                           : final_line(process.err).substr(0, 300);
  if (detail.empty()) detail = fmt::format("ended with status {}", process.status);
  if (contender.assumes_32_bits) detail += "; it assumes 32-bit pointers, and is timed with 64";
  if (!contender.native.module.empty()) detail += "; `heapvet check` may say why";
  return {Ending::Failed, detail};
}

/// The answer comes from a process that a submission has run in.
bool is_plausible(const TrialResult& result) {
  const auto in_range = [](double value) { return value >= 0 && value < 1e15; };
  return result.ending >= Ending::Finished && result.ending <= Ending::Failed &&
         in_range(result.seconds * 1e9) &&
         std::ranges::all_of(result.figures,
                             [&](const auto& figure) { return in_range(figure.second); });
}

}  // namespace

TrialResult run_trial(const Contender& contender, const BenchLoad& load, bool timed,
                      const TrialOptions& options) {
  constexpr double kSecondsToStart = 10;
  constexpr Bytes kMostWarmed = Bytes{512} << 20U;
  constexpr Bytes kLargeArena = Bytes{256} << 20U;
  TrialRequest request{.subject = with_memory(contender.native, options.memory, load.arena),
                       .timed = timed,
                       .size = load.size,
                       .calls_file = load.calls_file.string(),
                       .cut_off = options.cut_off};
  // A library would round a small heap up to a huge page, and seem to waste it.
  request.subject.huge_pages = options.huge_pages && (timed || load.arena >= kLargeArena);
  if (request.subject.huge_pages) {
    request.warm_up = std::min(load.peak_live, kMostWarmed) / 4 * 5 + (Bytes{4} << 20U);
  }
  if (load.workload != nullptr) request.workload = load.workload->name;
  if (!options.shared_folder.empty()) request.stop_file = options.shared_folder / kStopFileName;

  ProcessRequest process{
      .arguments = {libexec_dir() / "trial"},
      .environment = {"LD_PRELOAD=" + contender.preloaded.string()},
      .input = to_message(request),
      .cpu_seconds = options.cut_off > 0 ? 2 * options.cut_off + kSecondsToStart : 0,
      .memory_bytes = half_of_memory()};
  const std::string_view advice = request.subject.huge_pages ? "1" : "0";
  process.environment.push_back(fmt::format("GLIBC_TUNABLES=glibc.malloc.hugetlb={}", advice));
  process.environment.push_back(fmt::format("MIMALLOC_LARGE_OS_PAGES={}", advice));
  if (request.subject.huge_pages) process.environment.emplace_back("MALLOC_CONF=thp:always");
  if (!contender.native.module.empty()) {
    process.confinement = {.readable = {fs::path(contender.native.module).parent_path()}};
    if (!options.shared_folder.empty()) {
      process.confinement->readable.push_back(options.shared_folder);
    }
  }

  const ProcessResult ran = run_process(process);
  const auto result = ran.ok() ? from_message<TrialResult>(final_line(ran.out)) : std::nullopt;
  return result && is_plausible(*result) ? *result : failure_of(ran, contender);
}

std::optional<double> Measurement::figure(const std::string& key) const {
  const auto found = figures.find(key);
  return found == figures.end() ? std::nullopt : std::optional(found->second);
}

void take_ending(Measurement& measurement, const TrialResult& run) {
  measurement.ending = run.ending;
  measurement.detail = run.detail;
  measurement.calls = run.calls;
  if (!went_wrong(run.ending)) return;
  measurement.repeats.clear();
  measurement.figures.clear();
}

void add_timing(Measurement& measurement, const TrialResult& run) {
  take_ending(measurement, run);
  if (went_wrong(run.ending) || run.timed_calls == 0 || run.seconds <= 0) return;
  measurement.repeats.push_back(run.seconds * 1e9 / static_cast<double>(run.timed_calls));
  const double middle = measurement.figures["ns_per_call"] = median(measurement.repeats);
  const auto [least, most] = std::ranges::minmax(measurement.repeats);
  if (measurement.repeats.size() > 1) measurement.figures["spread"] = (most - least) / middle;
}

}  // namespace heapvet
