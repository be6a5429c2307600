
#include "harness/search/shrinker.hpp"
#include "host/driver/jobs/jobs.hpp"

namespace heapvet {

ReplayJob::Answer perform(Loaded& loaded, const ReplayJob& job) {
  Runner& runner = loaded.runner;
  std::vector<Play> plays;
  for (const Trace& trace : job.traces) {
    Play& play = plays.emplace_back();
    const std::uint64_t before = runner.calls_made();
    const std::vector<Finding>& all = runner.play(trace);
    for (const Finding& finding : all) {
      if (!is_echo(finding, all)) play.findings.push_back(finding);
    }
    play.calls = runner.calls_made() - before;
    for (const Call& call : trace.calls) play.untried += runner.stances().permits(call) ? 0 : 1;
  }
  return {plays, runner.rules_applied(), loaded.os.has_mapped_twice()};
}

Trace perform(Loaded& loaded, const ShrinkJob& job) {
  const auto& [trace, finding] = job.problem;
  Trace shrunk;
  {
    const ScopedTimeout timeout(loaded.runner.meter(), ScopedTimeout::kShort);
    shrunk = shrink(loaded.runner, trace, finding);
  }
  if (find_like(loaded.runner.play(shrunk), finding) == nullptr) shrunk = trace;
  return shrink(loaded.runner, shrunk, finding);
}

}  // namespace heapvet
