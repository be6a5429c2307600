
#include <ctime>

#include "harness/exhaustive/explore.hpp"
#include "host/driver/jobs/jobs.hpp"

namespace heapvet {
namespace {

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

}  // namespace

SearchJob::Answer perform(Loaded& loaded, const SearchJob& job) {
  std::uint64_t digest = 0;
  if (job.digest) loaded.runner.observer = [&](const Event& event) { digest_event(digest, event); };
  const std::clock_t started = std::clock();
  SearchJob::Answer answer = {search(
      loaded.runner,
      {job.seed, job.budget, job.seconds, job.guided, job.first_only,
       [&](std::uint64_t calls) { loaded.progress.calls = calls; }, loaded.watch.blocks_since()})};
  loaded.runner.observer = nullptr;
  answer.cpu_seconds = static_cast<double>(std::clock() - started) / CLOCKS_PER_SEC;
  answer.digest = digest;
  answer.maps_twice = loaded.os.has_mapped_twice();
  answer.rules_applied = loaded.runner.rules_applied();
  for (const std::size_t stamp : loaded.watch.stamps_since(0))
    answer.reached.insert(loaded.watch.address_of_block(stamp));
  return answer;
}

ExhaustiveJob::Answer perform(Loaded& loaded, const ExhaustiveJob& job) {
  Bounds bounds = tiny_heap_bounds(loaded.runner, loaded.os, static_cast<unsigned>(job.depth));
  const Exploration plain = explore(loaded.runner, bounds);

  // realloc multiplies the choices, so sequences with it are kept shorter for the same time.
  constexpr unsigned kShorterBy = 3;
  bounds.more_operations = true;
  bounds.depth = std::max(plain.depth, kShorterBy) - kShorterBy;
  const Exploration wider = plain.failing ? Exploration{} : explore(loaded.runner, bounds);

  const std::optional<Trace>& failing = plain.failing ? plain.failing : wider.failing;
  return {plain.depth,
          plain.states,
          bounds.sizes,
          wider.depth,
          wider.states,
          plain.traces + wider.traces,
          plain.calls + wider.calls,
          failing.value_or(Trace())};
}

}  // namespace heapvet
