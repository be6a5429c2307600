#include "bench/program/run.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <iterator>
#include <nlohmann/json.hpp>

#include "base/error.hpp"
#include "base/text/decode.hpp"
#include "base/text/escape.hpp"
#include "base/text/numbers.hpp"
#include "bench/program/launch.hpp"
#include "checker/measure/contender.hpp"
#include "host/sandbox/process.hpp"

namespace heapvet {
namespace {

/// Counts are summed over the processes; a peak is that of the largest.
struct RunTotals {
  JournalHeader all = {};
  std::uint64_t processes = 0;
  std::vector<std::string> failures;

  explicit RunTotals(const std::vector<ProcessJournal>& journals) {
    using Header = JournalHeader;
    for (const ProcessJournal& journal : journals) {
      for (const auto count : {&Header::allocations, &Header::reallocations, &Header::frees,
                               &Header::refusals, &Header::os_calls, &Header::heap_checks}) {
        all.*count += journal.header.*count;
      }
      for (const auto peak : {&Header::peak_live, &Header::peak_heap, &Header::peak_resident}) {
        all.*peak = std::max(all.*peak, journal.header.*peak);
      }
      if (journal.calls() > 0) ++processes;
      if (journal.failure().empty()) continue;
      failures.push_back(fmt::format("{} (in {}, after {})", journal.failure(), journal.program(),
                                     counted(journal.calls(), "call")));
    }
  }
};

Contender chosen_contender(const RunOptions& options) {
  const std::vector<Contender> parts = contenders_for(options.subject, options.lab);
  if (options.part.empty()) return parts.front();
  std::string names;
  for (std::size_t index = 0; parts[0].prepared && index < parts.size(); ++index) {
    const std::string& name = parts[0].prepared->parts[index].name;
    if (lower_case(name) == lower_case(options.part)) return parts[index];
    if (!name.empty()) names += fmt::format("{}'{}'", names.empty() ? "; it has " : ", ", name);
  }
  throw UserError("{} has no part called '{}'{}", options.subject, options.part, names);
}

std::string run_text(const Contender& contender, const Launched& launched, const RunTotals& totals,
                     bool checked) {
  const JournalHeader& all = totals.all;
  std::string text = fmt::format(
      "heapvet run: {}, {}\n"
      "  time      {:.2f} s, {:.2f} s of CPU, in {} process{}\n"
      "  calls     {}, {}, {}, {} refused\n"
      "  peak      {} live, ",
      terminal_line(contender.name),
      launched.signal != 0 ? fmt::format("killed ({})", signal_text(launched.signal))
                           : fmt::format("exit status {}", launched.status),
      launched.seconds, launched.cpu_seconds, totals.processes, totals.processes == 1 ? "" : "es",
      counted(all.allocations, "allocation"), counted(all.reallocations, "reallocation"),
      counted(all.frees, "free"), count_text(all.refusals), size_text(all.peak_live));
  const bool sees_os = contender.native.library.empty();
  if (sees_os) text += size_text(all.peak_heap) + " of heap, ";
  text += size_text(all.peak_resident) + " resident\n";
  if (sees_os) text += fmt::format("  OS calls  {}\n", count_text(all.os_calls));
  if (checked) {
    text += all.heap_checks == 0 ? "  checked   every block for overlap; it shows no heap to walk\n"
                                 : fmt::format("  checked   every block, and the heap {}\n",
                                               counted(all.heap_checks, "time"));
  }
  for (const std::string& failure : totals.failures) {
    text += fmt::format("  FAILED    {}\n", terminal_line(failure));
  }
  return text;
}

std::string run_json(const Contender& contender, const Launched& launched,
                     const RunTotals& totals) {
  using Json = nlohmann::json;
  const bool sees_os = contender.native.library.empty();
  const Json json = {{"schema", 1},
                     {"subject", contender.name},
                     {"status", launched.status},
                     {"seconds", launched.seconds},
                     {"cpu_seconds", launched.cpu_seconds},
                     {"processes", totals.processes},
                     {"allocations", totals.all.allocations},
                     {"reallocations", totals.all.reallocations},
                     {"frees", totals.all.frees},
                     {"refusals", totals.all.refusals},
                     {"peak_live_bytes", totals.all.peak_live},
                     {"peak_heap_bytes", sees_os ? Json(totals.all.peak_heap) : Json()},
                     {"peak_resident_bytes", totals.all.peak_resident},
                     {"os_calls", sees_os ? Json(totals.all.os_calls) : Json()},
                     {"heap_checks", totals.all.heap_checks},
                     {"failures", totals.failures}};
  return json.dump(-1, ' ', false, Json::error_handler_t::replace) + '\n';
}

}  // namespace

int run_preloaded(const RunOptions& options) {
  constexpr Bytes kDefaultArena = Bytes{256} << 20U;
  const MemoryOptions memory = options.memory.parsed();
  const Contender contender = chosen_contender(options);
  const ShimRequest request{.subject = with_memory(contender.native, memory, kDefaultArena),
                            .check = options.check || options.check_every != 0,
                            .check_every = options.check_every};
  const WorkFolder folder;
  const Launched launched = launch_preloaded(options.program, request, contender.preloaded, folder);
  const RunTotals totals(launched.journals);
  // The standard output is the program's.
  fmt::print(stderr, "{}",
             options.format == "json" ? run_json(contender, launched, totals)
                                      : run_text(contender, launched, totals, request.check));
  return totals.failures.empty() ? launched.status : kFailed;
}

}  // namespace heapvet
