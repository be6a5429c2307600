// The SimulatedOs's pages: where they go, and what may be done with them.

#include <algorithm>

#include "harness/os/simulated_os.hpp"

namespace heapvet {

// Downward as on Linux. An address is used again only once the area is spent, so that a stale
// pointer points at nothing.
Address SimulatedOs::place_mapping(Bytes size) {
  const Extent area = space_.map_area();
  const bool is_first = lowest_map_ == area.end();
  has_mapped_twice_ |= !is_first;
  const Bytes hole = specification_.mappings_touch && !is_first ? 0 : kPage;
  Address start = 0;
  if (lowest_map_ - area.start > size + hole) {
    start = lowest_map_ - size - hole;
  } else if (!has_reserved_) {
    start = find_gap(area, size);
  }
  if (start != 0) lowest_map_ = std::min(lowest_map_, start);
  return start;
}

void* SimulatedOs::map(std::size_t bytes) {
  Address start = 0;
  if (allows(bytes) && bytes != 0 && bytes < space_.map_area().size) {
    const Bytes size = whole_units(bytes, kPage);
    start = place_mapping(size);
    if (start != 0) grant({start, size}, 0);
  }
  return answer(OsCall::Kind::Map, signed_size(bytes), start);
}

Address SimulatedOs::reserve(Address start, Bytes bytes) {
  const Extent area = space_.map_area();
  if (start == 0) {
    start = bytes < area.size ? place_mapping(bytes) : 0;
    if (start == 0) answer(OsCall::Kind::Map, signed_size(bytes), 0);
    has_reserved_ |= start != 0;
    return start;
  }
  const bool in_area = area.contains(start) && bytes <= area.end() - start;
  if (!in_area && (space_.whole().contains(start) || !annex_.cover({start, bytes}))) return 0;
  const auto after = grants_.lower_bound(start + bytes);
  if (after != grants_.begin() && std::prev(after)->first + std::prev(after)->second > start)
    return 0;
  if (in_area) lowest_map_ = std::min(lowest_map_, start);
  has_reserved_ |= in_area;
  return start;
}

bool SimulatedOs::commit(Extent pages) {
  const bool allowed = allows(pages.size);
  if (allowed) grant(pages, 0, true);
  answer(OsCall::Kind::Map, signed_size(pages.size), allowed ? pages.start : 0);
  return allowed;
}

void SimulatedOs::unmap(void* start, std::size_t bytes) {
  const Address first = address_of(start);
  // Outside the heap it gives back nothing, whatever its length.
  if (!space_.whole().contains(first) && !annex_.contains(first)) bytes = 0;
  revoke({first, whole_units(std::min<Bytes>(bytes, space_.whole().size), kPage)});
  answer(OsCall::Kind::Unmap, signed_size(bytes), first);
}

// A payload keeps its owner, since its page may be opened again before the call returns.
void SimulatedOs::protect_as(Extent pages, Owner owner) {
  OwnershipMap& owners = owners_at(pages.start);
  if (&owners == &statics_ || !granted(pages)) return;
  if (protected_payload_ && pages.contains(*protected_payload_)) protected_payload_.reset();
  for (Address at = pages.start; at < pages.end();) {
    const auto payload = owners.first_of({at, pages.end() - at}, Owner::Program);
    owners.assign({at, payload.value_or(pages.end()) - at}, owner);
    if (!payload) return;
    if (owner != Owner::Allocator && !protected_payload_) protected_payload_ = payload;
    at = owners.first_not_of({*payload, pages.end() - *payload}, Owner::Program)
             .value_or(pages.end());
  }
}

}  // namespace heapvet
