#pragma once

#include <nlohmann/json_fwd.hpp>
#include <set>
#include <string>
#include <vector>

#include "cli/subject/prepare.hpp"
#include "driver/film/scene.hpp"

namespace heapvet {

/// What one call of a trace did.
struct Frame {
  struct Change {
    Layer layer = Layer::Grants;
    bool added = false;
    Row row{};
  };

  bool skipped = false;
  bool viewed = false;     ///< Whether the Blocks and Links are of this moment.
  bool predicted = false;  ///< The same for the reference's.
  Address result = 0;
  std::vector<Change> changes;
};

/// The heap after some call.
class Scene {
 public:
  void advance(const Frame& frame);
  const std::set<Row>& rows(Layer layer) const { return layers_[static_cast<std::size_t>(layer)]; }

 private:
  std::array<std::set<Row>, kLayerCount> layers_;
};

/// A trace as it was played. It has fewer frames than calls if a fatal finding ended it.
struct Film {
  struct Mark {
    std::string rule;
    std::size_t call = 0;
    Extent bytes;
  };

  std::vector<Frame> frames;
  std::vector<std::string> lists;  ///< The names that links refer to.
  std::vector<std::string> names;  ///< Those of the blocks, by the numbers in the rows.
  std::vector<Mark> findings;
};

/// The `film` job's own answer. It has no frames if the job failed: pictures are never essential.
nlohmann::json film_json(const Build& build, const Trace& trace);

Film film_of(const Build& build, const Trace& trace);

}  // namespace heapvet
