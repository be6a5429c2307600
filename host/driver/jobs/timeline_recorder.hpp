#pragma once

#include <map>
#include <set>
#include <string>
#include <vector>

#include "host/driver/jobs/jobs.hpp"
#include "host/protocol/timeline.hpp"

namespace heapvet {

/// Looks at the heap after each call, and says what differs from its last look.
class TimelineRecorder {
 public:
  Frame frame_after(const Loaded& loaded, const Call& call, bool is_last);

  const std::vector<std::string>& list_names() const { return list_names_; }

 private:
  const HeapView* view_of(const Loaded& loaded);
  void record(Layer layer, std::vector<Row> rows);
  void record_view(const HeapView& view, Layer blocks, Layer links);
  void follow_pointers(const Call& call, const std::vector<LiveBlock>& live);

  std::array<std::vector<Row>, kLayerCount> last_;
  Frame frame_;
  std::uint64_t blocks_recorded_ = 0;
  CallState own_call_;
  HeapView own_view_;
  HeapView reference_;
  std::vector<std::string> list_names_;
  std::set<Row> roots_;
  std::set<Row> edges_;
};

}  // namespace heapvet
