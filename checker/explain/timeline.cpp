#include "checker/explain/timeline.hpp"

#include "checker/run/driver.hpp"

namespace heapvet {

void Scene::advance(const Frame& frame) {
  for (const Frame::Change& change : frame.changes) {
    std::set<Row>& layer = layers_[static_cast<std::size_t>(change.layer)];
    layer.erase(change.row);
    if (change.added) layer.insert(change.row);
  }
}

Timeline timeline_of(const Build& build, const Trace& trace) {
  try {
    return run_job(build, TimelineJob{trace});
  } catch (const std::exception&) {
    return {};
  }
}

}  // namespace heapvet
