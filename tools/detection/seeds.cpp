#include "tools/detection/seeds.hpp"

#include <fmt/core.h>

#include <cstdio>

#include "harness/search/search.hpp"
#include "tools/detection/engines.hpp"
#include "tools/detection/mutation/mutants.hpp"
#include "tools/detection/mutation/prepare_sample.hpp"

namespace heapvet {

bool check_correct_samples(const std::vector<std::string>& labs, std::uint64_t seeds) {
  int alarms = 0;
  for (const auto& [lab, samples] : correct_samples(labs)) {
    for (const Sample& sample : samples) {
      const Prepared prepared = prepare_sample(sample.folder);
      std::uint64_t calls = 0;
      for (std::size_t part = 0; part < prepared.parts.size(); ++part) {
        for (std::uint64_t seed = 1; seed <= seeds; ++seed) {
          const Attempt attempt = run_search(prepared, part, true, kDefaultBudget, seed);
          calls += attempt.calls;
          if (!attempt.caught) continue;
          ++alarms;
          fmt::print("FALSE ALARM: {} {} with seed {}: {}\n", sample.name(),
                     prepared.parts[part].name, seed, attempt.rule);
        }
      }
      fmt::print("{}: {} seeds, {} calls\n", sample.name(), seeds, calls);
      std::fflush(stdout);
    }
  }
  fmt::print("False alarms: {}\n", alarms);
  return alarms == 0;
}

}  // namespace heapvet
