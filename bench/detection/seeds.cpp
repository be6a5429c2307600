#include "bench/detection/measures.hpp"

#include <fmt/core.h>

#include <cstdio>

#include "checker/search/search.hpp"

namespace heapvet {

bool check_correct_samples(const std::vector<std::string>& labs, std::uint64_t seeds) {
  int alarms = 0;
  for (const auto& [lab, samples] : correct_samples(labs)) {
    for (const Sample& sample : samples) {
      Prepared prepared = prepare_sample(sample.folder);
      std::uint64_t calls = 0;
      for (Part& part : prepared.parts) {
        for (std::uint64_t seed = 1; seed <= seeds; ++seed) {
          const PartSearch found = DriverJudge().search_part(
              part, {.seed = seed, .budget = kDefaultBudget / prepared.parts.size()});
          calls += found.calls;
          if (!found.fails()) continue;
          ++alarms;
          fmt::print("FALSE ALARM: {} {} with seed {}: {}\n", sample.name(), part.name, seed,
                     found.problems[0].finding.violation.rule->name);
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
