#include "host/driver/jobs/timeline_recorder.hpp"

namespace heapvet {
namespace {

/// After this many blocks in all, a timeline shows only payloads until its last call: the work of a
/// long trace on a large heap would otherwise grow with their product.
constexpr std::uint64_t kMostBlocksRecorded = 4'000'000;
constexpr std::uint64_t kStepsForOwnView = 50'000'000;

void append_difference(Layer layer, bool added, const std::vector<Row>& these,
                       const std::vector<Row>& except, Frame& frame) {
  std::vector<Row> difference;
  std::ranges::set_difference(these, except, std::back_inserter(difference));
  for (const Row& row : difference) frame.changes.push_back({layer, added, row});
}

/// Descends only where a block starts inside, so a corrupt heap cannot make the tree large.
void add_buddy_splits(const BuddySystem& system, const std::vector<Row>& blocks, Extent node,
                      std::vector<Row>& splits) {
  const auto inside = std::lower_bound(blocks.begin(), blocks.end(), Row{node.start + 1});
  const Bytes lower = system.lower_part(node.size);
  if (lower == 0 || inside == blocks.end() || !node.contains((*inside)[0])) return;
  splits.push_back({node.start, node.size});
  add_buddy_splits(system, blocks, {node.start, lower}, splits);
  add_buddy_splits(system, blocks, {node.start + lower, node.size - lower}, splits);
}

}  // namespace

// The Runner walks a large heap only now and then; the recorder walks it in between.
const HeapView* TimelineRecorder::view_of(const Loaded& loaded) {
  if (const HeapView* view = loaded.runner.view()) return view;
  const bool shown_before = !last_[static_cast<std::size_t>(Layer::Blocks)].empty();
  if (!shown_before || loaded.runner.live().blocks().empty()) return nullptr;
  own_view_.clear();
  bool shown = false;
  loaded.guard().call(own_call_, kStepsForOwnView, [&] { shown = loaded.subject.view(own_view_); });
  return shown ? &own_view_ : nullptr;
}

Frame TimelineRecorder::frame_after(const Loaded& loaded, const Call& call, bool is_last) {
  frame_ = {.skipped = loaded.runner.skipped(), .result = loaded.runner.last_result()};
  std::vector<Row> rows;
  for (const Extent& grant : loaded.os.grants()) rows.push_back({grant.start, grant.size});
  record(Layer::Grants, std::exchange(rows, {}));

  const std::vector<LiveBlock> live = loaded.runner.live_blocks();
  for (const LiveBlock& block : live) {
    rows.push_back({block.payload.start, block.payload.size, block.name});
  }
  record(Layer::Live, std::exchange(rows, {}));

  if (!frame_.skipped) follow_pointers(call, live);
  record(Layer::Roots, {roots_.begin(), roots_.end()});
  record(Layer::Edges, {edges_.begin(), edges_.end()});

  if (blocks_recorded_ > kMostBlocksRecorded && !is_last) return frame_;
  if (const HeapView* view = view_of(loaded)) {
    frame_.viewed = true;
    record_view(*view, Layer::Blocks, Layer::Links);
    const std::vector<Row>& blocks = last_[static_cast<std::size_t>(Layer::Blocks)];
    for (const RegionView& region : view->regions) {
      if (view->buddies) add_buddy_splits(*view->buddies, blocks, region.extent, rows);
    }
    record(Layer::Splits, std::move(rows));
  }
  reference_.clear();
  frame_.predicted = loaded.runner.reference_view(reference_);
  if (frame_.predicted) record_view(reference_, Layer::ReferenceBlocks, Layer::ReferenceLinks);
  return frame_;
}

void TimelineRecorder::record(Layer layer, std::vector<Row> rows) {
  if (!std::ranges::is_sorted(rows)) std::ranges::sort(rows);
  rows.erase(std::unique(rows.begin(), rows.end()), rows.end());
  std::vector<Row>& last = last_[static_cast<std::size_t>(layer)];
  if (rows == last) return;
  append_difference(layer, true, rows, last, frame_);
  append_difference(layer, false, last, rows, frame_);
  last = std::move(rows);
}

void TimelineRecorder::record_view(const HeapView& view, Layer blocks, Layer links) {
  std::vector<Row> rows;
  rows.reserve(view.blocks.size());
  blocks_recorded_ += view.blocks.size();
  for (const BlockView& block : view.blocks) {
    rows.push_back({block.extent.start, block.extent.size, block.payload.start, block.payload.size,
                    static_cast<std::uint64_t>(block.state)});
  }
  record(blocks, std::exchange(rows, {}));
  for (const ListView& list : view.lists) {
    const auto known = std::find(list_names_.begin(), list_names_.end(), list.name);
    const auto number = static_cast<std::uint64_t>(known - list_names_.begin());
    if (known == list_names_.end()) list_names_.push_back(list.name);
    Address from = 0;
    for (const Address member : list.members) {
      rows.push_back({number, std::exchange(from, member), member});
    }
  }
  record(links, std::move(rows));
}

void TimelineRecorder::follow_pointers(const Call& call, const std::vector<LiveBlock>& live) {
  const bool forgets = call.op == Op::Unroot || assigns(call.op);
  if (forgets) std::erase_if(roots_, [&](const Row& root) { return root[0] == call.block; });
  if (call.op == Op::Root) roots_.insert({call.block, call.extra});
  std::erase_if(edges_, [&](const Row& edge) {
    if (assigns(call.op)) return edge[0] == call.block || edge[2] == call.block;
    return call.op == Op::Link && edge[0] == call.block && edge[1] == call.size;
  });
  if (call.op == Op::Link && call.other != kNull)
    edges_.insert({call.block, call.size, call.other});

  if (roots_.empty() && edges_.empty()) return;
  std::set<std::uint64_t> names;
  for (const LiveBlock& block : live) names.insert(block.name);
  std::erase_if(roots_, [&](const Row& root) { return !names.contains(root[0]); });
  std::erase_if(edges_, [&](const Row& edge) {
    return !names.contains(edge[0]) || !names.contains(edge[2]);
  });
}

}  // namespace heapvet
