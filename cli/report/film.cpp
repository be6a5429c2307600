#include "cli/report/film.hpp"

#include <nlohmann/json.hpp>

#include "cli/check/driver.hpp"
#include "harness/trace/text.hpp"

namespace heapvet {
namespace {

using nlohmann::json;

void read_changes(const json& frame, const char* key, std::vector<Frame::Change>& changes) {
  if (!frame.contains(key)) return;
  for (const json& numbers : frame.at(key)) {
    const auto layer = numbers.at(0).get<std::size_t>();
    if (layer >= kLayerCount) continue;
    Frame::Change change{static_cast<Layer>(layer), std::string_view(key) == "add"};
    for (std::size_t place = 0; place < change.row.size() && place + 1 < numbers.size(); ++place) {
      change.row[place] = numbers[place + 1].get<std::uint64_t>();
    }
    changes.push_back(change);
  }
}

Film read_film(const json& answer) {
  Film film;
  for (const json& entry : answer.at("frames")) {
    Frame& frame = film.frames.emplace_back();
    frame.skipped = entry.value("skipped", false);
    frame.viewed = entry.value("viewed", false);
    frame.predicted = entry.value("predicted", false);
    frame.result = entry.value("result", Address{0});
    read_changes(entry, "drop", frame.changes);
    read_changes(entry, "add", frame.changes);
  }
  film.lists = answer.at("lists").get<std::vector<std::string>>();
  film.names = answer.at("names").get<std::vector<std::string>>();
  for (const json& entry : answer.at("findings")) {
    film.findings.push_back(
        {entry.at("rule"), entry.at("call"), Extent{entry.at("start"), entry.at("size")}});
  }
  return film;
}

}  // namespace

void Scene::advance(const Frame& frame) {
  for (const Frame::Change& change : frame.changes) {
    std::set<Row>& layer = layers_[static_cast<std::size_t>(change.layer)];
    if (change.added) {
      layer.insert(change.row);
    } else {
      layer.erase(change.row);
    }
  }
}

json film_json(const Build& build, const Trace& trace) {
  try {
    return run_job(build, "film", {{"trace", to_text(trace)}});
  } catch (const std::exception&) {
    return {{"frames", json::array()},
            {"lists", json::array()},
            {"names", json::array()},
            {"findings", json::array()}};
  }
}

Film film_of(const Build& build, const Trace& trace) {
  try {
    return read_film(film_json(build, trace));
  } catch (const json::exception&) {
    return {};
  }
}

}  // namespace heapvet
