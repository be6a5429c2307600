#pragma once

#include <map>
#include <set>
#include <string>
#include <vector>

#include "driver/film/scene.hpp"
#include "driver/job.hpp"

namespace heapvet {

/// Looks at the heap after each call, and says what differs from its last look.
class Camera {
 public:
  /// A row's layer, then its numbers without the trailing zeros.
  using Rows = std::vector<std::vector<std::uint64_t>>;

  struct Shot {
    Rows added;
    Rows dropped;
    bool viewed = false;
    bool predicted = false;
  };

  /// `played` is the call just made, or null if it was skipped.
  Shot shoot(const Loaded& loaded, const Call* played, bool is_last);

  const std::vector<std::string>& list_names() const { return list_names_; }

 private:
  const HeapView* view_of(const Loaded& loaded);
  void expose(Layer layer, std::vector<Row> rows);
  void expose_view(const HeapView& view, Layer blocks, Layer links);
  void follow_pointers(const Call& call, const std::vector<LiveBlock>& live);

  std::array<std::vector<Row>, kLayerCount> last_;
  Shot shot_;
  std::uint64_t blocks_exposed_ = 0;
  HeapView own_view_;
  HeapView reference_;
  std::vector<std::string> list_names_;
  std::set<Row> roots_;
  std::set<Row> edges_;
};

}  // namespace heapvet
