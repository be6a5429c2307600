#include "driver/film/camera.hpp"

#include <algorithm>
#include <utility>

#include "harness/guard/guard.hpp"

namespace heapvet {
namespace {

/// After this many blocks in all, a film shows only payloads until its last call: the work of a
/// long trace on a large heap would otherwise grow with their product.
constexpr std::uint64_t kMostBlocksExposed = 4'000'000;
constexpr std::uint64_t kStepsForOwnView = 50'000'000;

void append_difference(Layer layer, const std::vector<Row>& these, const std::vector<Row>& except,
                       Camera::Rows& out) {
  std::vector<Row> difference;
  std::set_difference(these.begin(), these.end(), except.begin(), except.end(),
                      std::back_inserter(difference));
  for (const Row& row : difference) {
    std::vector<std::uint64_t>& numbers = out.emplace_back(1, static_cast<std::uint64_t>(layer));
    numbers.insert(numbers.end(), row.begin(), row.end());
    while (numbers.size() > 2 && numbers.back() == 0) numbers.pop_back();
  }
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

// The Runner walks a large heap only now and then; the camera walks it in between.
const HeapView* Camera::view_of(const Loaded& loaded) {
  if (const HeapView* view = loaded.runner.view()) return view;
  const bool shown_before = !last_[static_cast<std::size_t>(Layer::Blocks)].empty();
  if (!shown_before || loaded.runner.live().blocks().empty()) return nullptr;
  own_view_.clear();
  bool shown = false;
  const std::size_t incidents = guard.incidents.size();
  guard.run(kStepsForOwnView, [&] { shown = loaded.subject.view(own_view_); });
  guard.incidents.resize(incidents);
  return shown ? &own_view_ : nullptr;
}

Camera::Shot Camera::shoot(const Loaded& loaded, const Call* played, bool is_last) {
  std::vector<Row> rows;
  for (const Extent& grant : loaded.os.grants()) rows.push_back({grant.start, grant.size});
  expose(Layer::Grants, std::exchange(rows, {}));

  const std::vector<LiveBlock> live = loaded.runner.live_blocks();
  for (const LiveBlock& block : live) {
    rows.push_back({block.payload.start, block.payload.size, block.name});
  }
  expose(Layer::Live, std::exchange(rows, {}));

  if (played != nullptr) follow_pointers(*played, live);
  expose(Layer::Roots, {roots_.begin(), roots_.end()});
  expose(Layer::Edges, {edges_.begin(), edges_.end()});

  if (blocks_exposed_ > kMostBlocksExposed && !is_last) return std::exchange(shot_, {});
  if (const HeapView* view = view_of(loaded)) {
    shot_.viewed = true;
    expose_view(*view, Layer::Blocks, Layer::Links);
    const std::vector<Row>& blocks = last_[static_cast<std::size_t>(Layer::Blocks)];
    for (const RegionView& region : view->regions) {
      if (view->buddies) add_buddy_splits(*view->buddies, blocks, region.extent, rows);
    }
    expose(Layer::Splits, std::move(rows));
  }
  reference_.clear();
  shot_.predicted = loaded.runner.reference_view(reference_);
  if (shot_.predicted) expose_view(reference_, Layer::ReferenceBlocks, Layer::ReferenceLinks);
  return std::exchange(shot_, {});
}

void Camera::expose(Layer layer, std::vector<Row> rows) {
  if (!std::is_sorted(rows.begin(), rows.end())) std::sort(rows.begin(), rows.end());
  rows.erase(std::unique(rows.begin(), rows.end()), rows.end());
  std::vector<Row>& last = last_[static_cast<std::size_t>(layer)];
  if (rows == last) return;
  append_difference(layer, rows, last, shot_.added);
  append_difference(layer, last, rows, shot_.dropped);
  last = std::move(rows);
}

void Camera::expose_view(const HeapView& view, Layer blocks, Layer links) {
  std::vector<Row> rows;
  rows.reserve(view.blocks.size());
  blocks_exposed_ += view.blocks.size();
  for (const BlockView& block : view.blocks) {
    rows.push_back({block.extent.start, block.extent.size, block.payload.start, block.payload.size,
                    static_cast<std::uint64_t>(block.state)});
  }
  expose(blocks, std::exchange(rows, {}));
  for (const ListView& list : view.lists) {
    const auto known = std::find(list_names_.begin(), list_names_.end(), list.name);
    const auto number = static_cast<std::uint64_t>(known - list_names_.begin());
    if (known == list_names_.end()) list_names_.push_back(list.name);
    Address from = 0;
    for (const Address member : list.members) {
      rows.push_back({number, std::exchange(from, member), member});
    }
  }
  expose(links, std::move(rows));
}

void Camera::follow_pointers(const Call& call, const std::vector<LiveBlock>& live) {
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
