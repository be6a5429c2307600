#include "cli/check/play.hpp"

#include <nlohmann/json.hpp>

#include "cli/check/driver.hpp"
#include "driver/protocol.hpp"
#include "harness/trace/text.hpp"
#include "invariants/contract/rules.hpp"

namespace heapvet {
namespace {

Plays play_together(const Build& build, std::span<const Trace> traces) {
  nlohmann::json request = {{"traces", nlohmann::json::array()}};
  JobOptions options;
  for (const Trace& trace : traces) {
    request["traces"].push_back(to_text(trace));
    options.cpu_seconds += static_cast<double>(trace.calls.size()) / 1000;
  }
  const nlohmann::json answer = run_job(build, "replay", request, options);
  Plays result;
  for (const nlohmann::json& packed : answer["plays"]) {
    Play& play = result.plays.emplace_back(Play{{}, packed["calls"], packed["untried"]});
    for (const nlohmann::json& finding : packed["findings"]) {
      play.findings.push_back(unpack_finding(finding));
    }
  }
  for (const nlohmann::json& name : answer["rules"]) {
    result.rules_applied.push_back(rule_named(name.get<std::string>()));
  }
  return result;
}

}  // namespace

Plays play_all(const Build& build, const std::vector<Trace>& traces) {
  try {
    return play_together(build, traces);
  } catch (const DriverDied& death) {
    if (death.out_of_memory) throw;
    Plays result;
    if (traces.size() == 1) {
      const std::size_t calls = traces[0].calls.size();
      Finding crash{{&contract::kCrash, death.what()}};
      crash.call = std::max<std::size_t>(calls, 1) - 1;
      result.plays.push_back({{crash}, calls, 0, true});
      return result;
    }
    for (const Trace& trace : traces) result.plays.push_back(play_all(build, {trace}).plays[0]);
    return result;
  }
}

}  // namespace heapvet
