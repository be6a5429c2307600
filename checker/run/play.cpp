#include "checker/run/play.hpp"

#include "checker/run/driver.hpp"
#include "invariants/contract/rules.hpp"

namespace heapvet {

ReplayJob::Answer play_all(const Build& build, const std::vector<Trace>& traces) {
  JobOptions options;
  for (const Trace& trace : traces)
    options.cpu_seconds += static_cast<double>(trace.calls.size()) / 1000;
  try {
    return run_job(build, ReplayJob{traces}, options);
  } catch (const DriverDied& death) {
    if (death.out_of_memory) throw;
    ReplayJob::Answer result;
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
