#pragma once

#include <set>

#include "checker/build/prepare.hpp"
#include "host/protocol/timeline.hpp"

namespace heapvet {

/// The heap after some call.
class Scene {
 public:
  void advance(const Frame& frame);
  const std::set<Row>& rows(Layer layer) const { return layers_[static_cast<std::size_t>(layer)]; }

 private:
  std::array<std::set<Row>, kLayerCount> layers_;
};

/// It has no frames if the job failed: pictures are never essential.
Timeline timeline_of(const Build& build, const Trace& trace);

}  // namespace heapvet
