// Plays one trace, and answers with a frame for each call.

#include <algorithm>

#include "host/driver/jobs/timeline_recorder.hpp"

namespace heapvet {
namespace {

/// The start of the guilty bytes, with the word on either side where that can be read.
Extent readable_surroundings(const SimulatedOs& os, Extent bytes) {
  constexpr Bytes kWord = 8;
  constexpr Bytes kMostGuiltyBytesShown = 32;
  Extent shown{bytes.start, std::min(bytes.size, kMostGuiltyBytesShown)};
  if (shown.size == 0 || !os.granted(shown)) return {};
  const Address first = shown.start / kWord * kWord - kWord;
  const Address end = (shown.end() + 2 * kWord - 1) / kWord * kWord;
  while (shown.start > first && os.granted({shown.start - 1, 1})) {
    shown = {shown.start - 1, shown.size + 1};
  }
  while (shown.end() < end && os.granted({shown.end(), 1})) ++shown.size;
  return shown;
}

Timeline::Mark mark_of(const SimulatedOs& os, const Finding& finding, bool just_now) {
  const Violation& violation = finding.violation;
  const Extent shown = just_now ? readable_surroundings(os, violation.bytes) : Extent{};
  const auto* memory = pointer_to<const std::uint8_t>(shown.start);
  return {std::string(violation.rule->name),
          violation.message,
          finding.call,
          violation.bytes.start,
          violation.bytes.size,
          shown.start,
          {memory, memory + shown.size}};
}

}  // namespace

Timeline perform(Loaded& loaded, const TimelineJob& job) {
  const Trace& trace = job.trace;
  Runner& runner = loaded.runner;
  const auto recorder = std::make_unique<TimelineRecorder>();
  Timeline timeline = {.names = trace.names};
  runner.begin(&trace);
  for (const Call& call : trace.calls) {
    const bool goes_on = runner.step(call);
    timeline.frames.push_back(
        recorder->frame_after(loaded, call, !goes_on || &call == &trace.calls.back()));
    if (!goes_on) break;
  }
  for (const Finding& finding : runner.finish()) {
    timeline.findings.push_back(
        mark_of(loaded.os, finding, finding.call + 1 >= timeline.frames.size()));
  }
  timeline.lists = recorder->list_names();
  return timeline;
}

}  // namespace heapvet
