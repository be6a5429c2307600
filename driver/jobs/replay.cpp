#include <nlohmann/json.hpp>
#include <utility>

#include "driver/job.hpp"
#include "driver/protocol.hpp"
#include "harness/guard/meter.hpp"
#include "harness/search/problems.hpp"
#include "harness/search/shrinker.hpp"
#include "harness/trace/text.hpp"

namespace heapvet {
namespace {

nlohmann::json replay_job(Loaded& loaded, const nlohmann::json& request) {
  Runner& runner = loaded.runner;
  nlohmann::json plays = nlohmann::json::array();
  for (const nlohmann::json& text : request.at("traces")) {
    const Trace trace = parse_trace(text.get_ref<const std::string&>());
    const std::uint64_t before = runner.calls_made();
    nlohmann::json findings = nlohmann::json::array();
    const std::vector<Finding>& all = runner.play(trace);
    for (const Finding& finding : all) {
      if (!is_echo(finding, all)) findings.push_back(pack(finding));
    }
    const auto untried = std::ranges::count_if(
        trace.calls, [&](const Call& call) { return !runner.stances().permits(call); });
    plays.push_back(
        {{"findings", findings}, {"calls", runner.calls_made() - before}, {"untried", untried}});
  }
  nlohmann::json answer = {{"plays", plays}};
  for (const Rule* rule : runner.rules_applied()) answer["rules"].push_back(rule->name);
  return answer;
}

nlohmann::json shrink_job(Loaded& loaded, const nlohmann::json& request) {
  const Trace trace = parse_trace(request.at("trace").get_ref<const std::string&>());
  const Finding finding = unpack_finding(request.at("finding"));
  // Waiting in full for every hang would use up the work limit in a few plays.
  meter.patience = 1;
  Trace shrunk = shrink(loaded.runner, trace, finding);
  meter.patience = Meter::kFullPatience;
  if (find_like(loaded.runner.play(shrunk), finding) == nullptr) shrunk = trace;
  return {{"trace", to_text(shrink(loaded.runner, shrunk, finding))}};
}

const JobRegistration kReplayJob("replay", replay_job);
const JobRegistration kShrinkJob("shrink", shrink_job);

}  // namespace
}  // namespace heapvet
