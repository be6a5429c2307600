#include "harness/search/search.hpp"

#include <fmt/core.h>

#include <cstring>
#include <ctime>
#include <nlohmann/json.hpp>

#include "driver/job.hpp"
#include "driver/protocol.hpp"
#include "driver/watch/watch.hpp"
#include "harness/compose/random.hpp"
#include "harness/trace/text.hpp"

namespace heapvet {
namespace {

/// Where a relative x86 call that ends at `end` goes, or 0 if there is none.
Address call_target(Address end) {
  constexpr std::uint8_t kCall = 0xE8;
  if (*pointer_to<const std::uint8_t>(end - 5) != kCall) return 0;
  std::int32_t distance = 0;
  std::memcpy(&distance, pointer_to(end - 4), sizeof distance);
  return end + static_cast<Address>(std::int64_t{distance});
}

/// Every basic block, as [address in the file, reached]. Each starts with a call of the one
/// callback, so those that never ran are found by looking for the call that the others make.
nlohmann::json basic_blocks() {
  const auto reached = [](Address end) {
    return watch.stamps[(end - watch.code.start) / Watch::kCodePerStamp] != 0;
  };
  std::map<Address, std::size_t> votes;
  for (Address end = watch.code.start + 5; end < watch.code.end(); ++end) {
    if (reached(end) && call_target(end) != 0) ++votes[call_target(end)];
  }
  nlohmann::json blocks = nlohmann::json::array();
  if (votes.empty()) return blocks;
  const Address callback =
      std::ranges::max_element(votes, {}, [](const auto& vote) { return vote.second; })->first;
  for (Address end = watch.code.start + 5; end < watch.code.end(); ++end) {
    if (call_target(end) == callback) blocks.push_back({watch.module->in_file(end), reached(end)});
  }
  return blocks;
}

/// Two subjects that behave alike on the same traces have the same digest.
void digest_event(std::uint64_t& digest, const Event& event) {
  const auto add = [&](std::uint64_t value) { digest = Random::mix(digest + value + 1); };
  for (const std::uint64_t value : {event.result, event.available, std::uint64_t{event.ok}})
    add(value);
  for (const OsCall& call : event.os_calls) {
    add(static_cast<std::uint64_t>(call.bytes));
    add(call.address);
  }
  const Statistics& told = event.statistics;
  for (const auto& figure : {told.heap_bytes, told.free_bytes, told.largest_free}) {
    add(figure.value_or(0));
  }
}

nlohmann::json search_job(Loaded& loaded, const nlohmann::json& request) {
  SearchOptions options;
  options.seed = request.value("seed", options.seed);
  options.budget = request.value("budget", options.budget);
  options.seconds = request.value("seconds", options.seconds);
  options.guided = request.value("guided", options.guided);
  options.first_only = request.value("first_only", options.first_only);
  if (request.value("progress", false)) {
    options.progress = [](std::uint64_t calls) { fmt::print(stderr, "\ncalls {}\n", calls); };
  }
  std::uint64_t digest = 0;
  if (request.value("digest", false)) {
    loaded.runner.observer = [&](const Event& event) { digest_event(digest, event); };
  }
  const std::clock_t started = std::clock();
  const SearchResult result = search(loaded.runner, options);
  loaded.runner.observer = nullptr;

  nlohmann::json answer = {
      {"traces", result.traces},
      {"failing_traces", result.failing_traces},
      {"calls", result.calls},
      {"served", result.served},
      {"cpu_seconds", static_cast<double>(std::clock() - started) / CLOCKS_PER_SEC},
      {"calls_to_first", result.calls_to_first ? nlohmann::json(*result.calls_to_first) : nullptr},
      {"cpu_seconds_to_first", result.cpu_seconds_to_first},
      {"digest", digest},
      {"blocks", basic_blocks()},
      {"findings", nlohmann::json::array()}};
  for (const Problem& problem : result.problems) {
    answer["findings"].push_back(pack(problem.finding));
    answer["findings"].back()["trace"] = to_text(problem.trace);
  }
  for (const Rule* rule : loaded.runner.rules_applied()) answer["rules"].push_back(rule->name);
  return answer;
}

const JobRegistration kSearchJob("search", search_job);

}  // namespace
}  // namespace heapvet
