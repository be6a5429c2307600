#include "invariants/model/outside/free_space.hpp"

#include <algorithm>

namespace heapvet {
namespace {

template <class Walls>
auto first_wall_from(Walls& walls, Address address) {
  return std::ranges::partition_point(walls,
                                      [&](const Extent& wall) { return wall.start < address; });
}

auto first_stretch_from(std::vector<Stretch>& stretches, Address address) {
  return std::ranges::partition_point(
      stretches, [&](const Stretch& stretch) { return stretch.span.start < address; });
}

/// What is left of a stretch between two addresses. Even an untouched payload is no longer a
/// `piece`: its block may have been twice as large, and have been cut beyond it.
std::optional<Stretch> stretch_within(const Stretch& whole, Address low, Address high) {
  const Address start = std::max(low, whole.span.start);
  const Address end = std::min(high, whole.span.end());
  if (start >= end) return std::nullopt;
  return Stretch{.span = {start, end - start}, .merged = whole.merged, .rest = true};
}

}  // namespace

Bytes break_growth(const Event& event) {
  Bytes growth = 0;
  for (const OsCall& call : event.os_calls) {
    if (call.kind == OsCall::Kind::MoveBreak && call.bytes > 0 && call.address != 0) {
      growth += static_cast<Bytes>(call.bytes);
    }
  }
  return growth;
}

void FreeSpace::clear() {
  walls_.clear();
  stretches_.clear();
  segment_ = {};
  live_bytes_ = live_count_ = 0;
}

void FreeSpace::follow(const Event& event) {
  using Kind = Event::Kind;
  if (event.kind == Kind::Init || event.kind == Kind::Release) clear();
  const bool resized = event.kind == Kind::Resize && (event.result != 0 || event.request == 0);
  if (event.kind == Kind::Free || resized) give_back(event.old_payload);
  for (const OsCall& call : event.os_calls) {
    if (call.kind == OsCall::Kind::MoveBreak && call.address != 0) move_break(call);
  }
  const Extent payload = {event.result, event.request};
  // An empty payload behind the last header lies at the break itself.
  const bool inside = segment_.contains(payload.start) ||
                      (payload.size == 0 && segment_.size != 0 && payload.start == segment_.end());
  if ((event.kind == Kind::Allocate || resized) && inside) take(payload);
}

void FreeSpace::move_break(const OsCall& call) {
  const auto bytes = static_cast<Bytes>(call.bytes);
  if (call.bytes < 0) {
    segment_.size -= std::min(segment_.size, Bytes{0} - bytes);
    while (!stretches_.empty() && stretches_.back().span.end() + kMargin > segment_.end()) {
      stretches_.pop_back();
    }
    return;
  }
  if (segment_.size == 0) segment_.start = call.address;
  if (call.address > segment_.end()) {
    const Extent foreign = {segment_.end(), call.address - segment_.end()};
    wall_off(foreign);
  }
  segment_.size = call.address + bytes - segment_.start;
  // Until the call has placed its payload, nothing says that the new bytes join the old.
  if (bytes > 2 * kMargin &&
      (stretches_.empty() || stretches_.back().span.start < gap_at(call.address).start)) {
    join({.span = {call.address + kMargin, bytes - 2 * kMargin}, .rest = true});
  }
}

void FreeSpace::wall_off(Extent bytes) {
  // Of two walls at one address, the empty payload comes first, so that freeing it finds it.
  walls_.insert(first_wall_from(walls_, bytes.start + (bytes.size == 0 ? 0 : 1)), bytes);
}

void FreeSpace::take(Extent payload) {
  const Extent gap = gap_at(payload.start);
  wall_off(payload);
  live_bytes_ += payload.size;
  ++live_count_;

  auto place = first_stretch_from(stretches_, gap.start);
  if (place == stretches_.end() || place->span.start >= gap.end()) return;
  const Stretch whole = *place;
  place = stretches_.erase(place);
  // The block may be twice the request, on either side of the payload.
  const Bytes reach = payload.size + kMargin;
  if (const auto above = stretch_within(whole, payload.end() + reach, gap.end())) {
    place = stretches_.insert(place, *above);
  }
  if (const auto below = stretch_within(whole, 0, payload.start - std::min(payload.start, reach))) {
    stretches_.insert(place, *below);
  }
}

void FreeSpace::give_back(Extent payload) {
  const auto wall = first_wall_from(walls_, payload.start);
  if (wall == walls_.end() || *wall != payload) return;
  const Extent freed = *wall;
  walls_.erase(wall);
  live_bytes_ -= freed.size;
  --live_count_;
  join({.span = freed, .piece = freed.size});
}

void FreeSpace::join(Stretch part) {
  const Extent gap = gap_at(part.span.start);
  auto other = first_stretch_from(stretches_, gap.start);
  while (other != stretches_.end() && other->span.start < gap.end()) {
    const Address start = std::min(part.span.start, other->span.start);
    part = {.span = {start, std::max(part.span.end(), other->span.end()) - start},
            .piece = std::max(part.piece, other->piece),
            .merged = true,
            .rest = part.rest || other->rest};
    other = stretches_.erase(other);
  }
  stretches_.insert(other, part);
}

Extent FreeSpace::gap_at(Address address) const {
  const auto above = first_wall_from(walls_, address);
  const Address start = above == walls_.begin() ? 0 : std::prev(above)->end();
  const Address end = above == walls_.end() ? ~Address{0} : above->start;
  return {start, end - start};
}

Bytes FreeSpace::gap_around(const Stretch& stretch) const {
  const Extent gap = gap_at(stretch.span.start);
  return std::min(gap.end(), segment_.end()) - std::max(gap.start, segment_.start);
}

}  // namespace heapvet
