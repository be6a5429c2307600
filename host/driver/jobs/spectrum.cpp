#include "host/driver/jobs/jobs.hpp"

#include "harness/compose/mutator.hpp"

namespace heapvet {
namespace {

constexpr unsigned kSpectrumTraces = 3000;
constexpr std::uint64_t kSpectrumWork = 15'000'000;

struct BlockTally {
  std::size_t stamp;
  double failing = 0;
  double passing = 0;
};

enum class Fate { Passes, FailsAlike, FailsOtherwise };

Fate fate_of(const std::vector<Finding>& findings, const Finding& original) {
  Fate fate = Fate::Passes;
  for (const Finding& finding : findings) {
    if (finding.isolated != original.isolated) continue;
    const Rule* const rule = finding.violation.rule;
    const bool alike =
        rule == original.violation.rule || (rule->fatal && original.violation.rule->fatal);
    if (alike && finding.trigger == original.trigger) return Fate::FailsAlike;
    if (rule->fatal || finding.trigger) fate = Fate::FailsOtherwise;
  }
  return fate;
}

}  // namespace

std::vector<Evidence::Suspect> spectrum_of(const Loaded& loaded, const Trace& trace,
                                           const Finding& finding) {
  Runner& runner = loaded.runner;
  const ScopedTimeout timeout(runner.meter(), ScopedTimeout::kShort);
  std::uint64_t start = loaded.guard().calls();
  runner.play(trace);
  std::vector<BlockTally> tallies;
  for (const std::size_t stamp : loaded.watch.stamps_since(start)) tallies.push_back({stamp, 1});
  double failing = 1;
  double passing = 0;
  Random random(1);
  std::vector<Trace> parents = {trace};
  const std::uint64_t limit = runner.meter().work() + kSpectrumWork;
  for (unsigned round = 0; round < kSpectrumTraces && runner.meter().work() < limit; ++round) {
    Trace near = random.one_in(4) ? Trace{} : random.pick(parents);
    mutate(near, runner.specification(), random.next());
    near.calls.resize(std::min(near.calls.size(), trace.calls.size() + 12));
    start = loaded.guard().calls();
    const Fate fate = fate_of(runner.play(near), finding);
    if (fate == Fate::FailsOtherwise) continue;
    const bool fails = fate == Fate::FailsAlike;
    ++(fails ? failing : passing);
    for (BlockTally& tally : tallies) {
      if (loaded.watch.stamps[tally.stamp] > start) ++(fails ? tally.failing : tally.passing);
    }
    // Failing traces that have drifted apart share little but the cause.
    if (fails) parents.push_back(std::move(near));
  }

  std::vector<Evidence::Suspect> suspects;
  suspects.reserve(tallies.size());
  for (const BlockTally& tally : tallies) {
    suspects.push_back({loaded.watch.address_of_block(tally.stamp), tally.failing / failing,
                        tally.passing / std::max(passing, 1.0)});
  }
  return suspects;
}

}  // namespace heapvet
