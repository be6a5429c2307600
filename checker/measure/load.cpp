#include "checker/measure/load.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>

#include "base/error.hpp"
#include "base/lists.hpp"
#include "base/text/decode.hpp"
#include "base/text/numbers.hpp"
#include "checker/run/trace_file.hpp"
#include "harness/workloads/plain_calls.hpp"

namespace heapvet {
namespace {

std::string size_description(const WorkloadSize& size) {
  const std::string rounds =
      fmt::format("{} round{}", count_text(size.rounds), size.rounds == 1 ? "" : "s");
  if (size.items == 0) return fmt::format("n = {}, m = {}, {}", size.n, size.m, rounds);
  return fmt::format("{} item{}, {}", count_text(size.items), size.items == 1 ? "" : "s", rounds);
}

void override_within(std::uint64_t& value, std::uint64_t given, const char* option,
                     std::uint64_t least, std::uint64_t most) {
  if (given == WorkloadOptions::kUnset) return;
  if (given < least || given > most) {
    throw UserError("{} must be from {} to {}", option, least, count_text(most));
  }
  value = given;
}

Bytes parse_size(const std::string& text, std::string_view option) {
  if (text.empty()) return 0;
  Bytes number = 0;
  const auto [rest, error] = std::from_chars(text.data(), text.data() + text.size(), number);
  std::string unit = lower_case(rest);
  unit.erase(0, unit.find_first_not_of(' '));
  unsigned shift = 0;
  for (const std::string prefix : {"", "k", "m", "g"}) {
    const bool matches = unit == prefix || unit == prefix + "b" || unit == prefix + "ib";
    if (matches && error == std::errc() && number > 0 && number <= (Bytes{1} << (40 - shift))) {
      return number << shift;
    }
    shift += 10;
  }
  throw UserError("{}: '{}' is not a size from 1 byte to 1024G, such as 4096 or 512K", option,
                  text);
}

}  // namespace

BenchLoad workload_load(const Workload& workload, const WorkloadSize& size) {
  // Every workload but a deep Ackermann has come near its peak by then.
  const std::uint64_t enough = 1'000'000 + 4 * size.items;
  LiveBytes live;
  std::uint64_t seen = 0;
  stream_workload(workload, size, [&](std::span<const Call> calls) {
    for (const Call& call : calls) live.apply(call);
    return (seen += calls.size()) < enough;
  });
  return {.shown = {std::string(workload.name), size_description(size)},
          .workload = &workload,
          .size = size,
          .peak_live = live.peak(),
          .arena = live.ample_arena(),
          .counted = workload_trace(workload, workload.small)};
}

BenchLoad trace_load(const fs::path& trace_file, const fs::path& calls_file) {
  constexpr std::ptrdiff_t kCountedCalls = 5000;
  const std::vector<Call> calls = plain_calls(load_trace(trace_file));
  if (calls.empty()) throw UserError(trace_file.string() + " allocates nothing");
  write_file(calls_file,
             {reinterpret_cast<const char*>(calls.data()), calls.size() * sizeof(Call)});

  LiveBytes live;
  for (const Call& call : calls) live.apply(call);
  return {.shown = {trace_file.filename().string(), count_text(calls.size()) + " calls"},
          .calls_file = calls_file,
          .peak_live = live.peak(),
          .arena = live.ample_arena(),
          .counted = {{calls.begin(), calls.begin() + std::min(std::ssize(calls), kCountedCalls)}}};
}

WorkloadSize WorkloadOptions::size_for(const Workload& workload) const {
  WorkloadSize chosen = workload.standard;
  chosen.seed = size.seed;
  if (chosen.items != 0) {
    override_within(chosen.items, size.items, "--items", 1, 10'000'000);
  } else {
    override_within(chosen.n, size.n, "-n", 0, 1'000'000);
    override_within(chosen.m, size.m, "-m", 0, 1'000'000);
    if (names_ackermann()) chosen.rounds = 1;
  }
  override_within(chosen.rounds, size.rounds, "--rounds", 1, 1'000'000'000);
  return chosen;
}

const Workload& workload_called(const std::string& name) {
  std::string spelled = lower_case(name);
  std::replace(spelled.begin(), spelled.end(), '_', '-');
  if (const Workload* workload = workload_named(spelled)) return *workload;
  std::string names;
  for (const Workload& workload : all_workloads()) append_listed(names, workload.name);
  throw UserError("no workload is called '{}'; there are {}", name, names);
}

MemoryOptions MemoryArguments::parsed() const {
  return {parse_size(basic_block, "-b"), parse_size(memory, "-s")};
}

NativeChoice with_memory(NativeChoice choice, MemoryOptions options, Bytes arena) {
  if (choice.fixed_arena) {
    choice.setup.length = options.memory != 0 ? options.memory : arena;
    if (options.basic_block != 0) choice.setup.basic_block = options.basic_block;
  } else if (options.memory != 0) {
    choice.budget = options.memory;
  }
  return choice;
}

}  // namespace heapvet
