#include "checker/measure/measurement.hpp"

#include <algorithm>

namespace heapvet {

std::optional<double> Measurement::figure(const std::string& key) const {
  const auto found = figures.find(key);
  return found == figures.end() ? std::nullopt : std::optional(found->second);
}

void take_ending(Measurement& measurement, const TrialResult& run) {
  measurement.ending = run.ending;
  measurement.detail = run.detail;
  measurement.calls = run.calls;
  if (!went_wrong(run.ending)) return;
  measurement.repeats.clear();
  measurement.figures.clear();
}

void add_timing(Measurement& measurement, const TrialResult& run) {
  take_ending(measurement, run);
  if (went_wrong(run.ending) || run.timed_calls == 0 || run.seconds <= 0) return;
  measurement.repeats.push_back(run.seconds * 1e9 / static_cast<double>(run.timed_calls));
  std::vector<double> times = measurement.repeats;
  std::sort(times.begin(), times.end());
  const double median = (times[(times.size() - 1) / 2] + times[times.size() / 2]) / 2;
  measurement.figures["ns_per_call"] = median;
  if (times.size() > 1) measurement.figures["spread"] = (times.back() - times.front()) / median;
}

}  // namespace heapvet
