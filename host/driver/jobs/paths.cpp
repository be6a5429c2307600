#include "host/driver/jobs/fuzzing.hpp"

#include "harness/compose/random.hpp"
#include "harness/guard/work.hpp"

namespace heapvet {

const std::vector<Finding>& play_counting(Runner& runner, const Trace& trace, PathCounts& counts) {
  std::uint64_t& path = runner.meter().last_call_path;
  runner.begin();
  for (const Call& call : trace.calls) {
    path = 0;
    if (!runner.step(call)) break;
    if (path == 0) continue;
    const auto slot = static_cast<std::size_t>(Random::mix(path) % counts.size());
    if (counts[slot] != UINT8_MAX) ++counts[slot];
  }
  return runner.finish();
}

}  // namespace heapvet
