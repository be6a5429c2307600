#include "invariants/model/walked/walked_model.hpp"

#include <algorithm>

namespace heapvet {

BlockFormat::BlockFormat(const ModelChoice& choice)
    : header(static_cast<Bytes>(choice.parameter("header", 0))),
      least_block(static_cast<Bytes>(choice.parameter("least_block", 0))),
      slack(static_cast<Bytes>(choice.parameter("slack", 256))) {}

Bytes BlockFormat::enough_for(Bytes request) const {
  constexpr Bytes kBeyondAnyHeap = Bytes{1} << 62U;
  const Bytes rounded = next_multiple(std::min(request, kBeyondAnyHeap), 8);
  return fixed() ? std::max(rounded + header, least_block) : rounded + slack;
}

const BlockView* walked_block_at(const HeapView* view, Address address) {
  if (view == nullptr) return nullptr;
  for (const BlockView& block : view->blocks) {
    if (block.extent.contains(address)) return &block;
  }
  return nullptr;
}

Extent heap_granted_by(const OsCall& call) {
  const bool grows = call.kind == OsCall::Kind::Map || call.kind == OsCall::Kind::MoveBreak;
  if (!grows || call.address == 0 || call.bytes <= 0) return {};
  return {call.address, static_cast<Bytes>(call.bytes)};
}

const OsCall* grant_holding(const Event& event, Address address) {
  for (const OsCall& call : event.os_calls) {
    if (heap_granted_by(call).contains(address)) return &call;
  }
  return nullptr;
}

bool WalkedModel::view(HeapView& view) const {
  if (reference_.regions().empty()) return false;
  reference_.show(view, 0, 0);
  return true;
}

void WalkedModel::draw(const HeapView& heap, Extent changed, BlockState state) {
  reference_.clear();
  for (const RegionView& region : heap.regions) reference_.add_region(region.extent);
  for (const BlockView& block : heap.blocks) reference_.put(block.extent, block.state);
  reference_.put(changed, state);
}

void WalkedModel::draw_cut(const HeapView& heap, Extent block, Bytes size, Bytes least_rest) {
  draw(heap, block, BlockState::Used);
  if (block.size <= size || block.size - size < least_rest) return;
  reference_.put({block.start, block.size - size}, BlockState::Free);
  reference_.put({block.end() - size, size}, BlockState::Used);
}

}  // namespace heapvet
