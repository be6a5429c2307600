// The `film` job: plays one trace, and answers with a frame for each call.

#include <algorithm>
#include <nlohmann/json.hpp>

#include "driver/film/camera.hpp"
#include "harness/trace/text.hpp"

namespace heapvet {
namespace {

using nlohmann::json;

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

json filmed_finding(const SimulatedOs& os, const Finding& finding, bool just_now) {
  const Violation& violation = finding.violation;
  const Extent shown = just_now ? readable_surroundings(os, violation.bytes) : Extent{};
  const auto* memory = pointer_to<const std::uint8_t>(shown.start);
  return {{"rule", violation.rule->name},
          {"message", violation.message},
          {"call", finding.call},
          {"start", violation.bytes.start},
          {"size", violation.bytes.size},
          {"memory_start", shown.start},
          {"memory", std::vector<std::uint8_t>(memory, memory + shown.size)}};
}

json frame_json(const Camera::Shot& shot, bool skipped, Address result) {
  json frame = json::object();
  if (!shot.added.empty()) frame["add"] = shot.added;
  if (!shot.dropped.empty()) frame["drop"] = shot.dropped;
  if (shot.viewed) frame["viewed"] = true;
  if (shot.predicted) frame["predicted"] = true;
  if (skipped) frame["skipped"] = true;
  if (result != 0) frame["result"] = result;
  return frame;
}

json film_job(Loaded& loaded, const json& request) {
  const Trace trace = parse_trace(request.at("trace").get<std::string>());
  Runner& runner = loaded.runner;
  Camera camera;
  json frames = json::array();
  runner.begin(&trace);
  for (const Call& call : trace.calls) {
    const bool goes_on = runner.step(call);
    const bool skipped = runner.skipped();
    const bool is_last = !goes_on || &call == &trace.calls.back();
    const Camera::Shot shot = camera.shoot(loaded, skipped ? nullptr : &call, is_last);
    frames.push_back(frame_json(shot, skipped, runner.last_result()));
    if (!goes_on) break;
  }

  json findings = json::array();
  for (const Finding& finding : runner.finish()) {
    findings.push_back(filmed_finding(loaded.os, finding, finding.call + 1 >= frames.size()));
  }
  return {{"frames", std::move(frames)},
          {"names", trace.names},
          {"lists", camera.list_names()},
          {"findings", std::move(findings)}};
}

const JobRegistration kFilmJob("film", film_job);

}  // namespace
}  // namespace heapvet
