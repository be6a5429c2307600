// labs/view.h, as a thin layer over a HeapWalker.

#include "labs/view.h"

#include <algorithm>
#include <array>
#include <cstdarg>
#include <cstdio>

#include "host/module/viewing.hpp"
#include "invariants/heap/rules.hpp"

namespace heapvet {

namespace {

HeapWalker& view_walker() { return Viewing::current().walker(); }

const void* nth_extent(std::span<const Extent> extents, std::size_t index, std::size_t* bytes) {
  if (index >= extents.size()) return nullptr;
  *bytes = static_cast<std::size_t>(extents[index].size);
  return pointer_to(extents[index].start);
}

}  // namespace

extern "C" {

void heapvet_view_begin(unsigned promises, size_t granule, size_t smallest) {
  Viewing::current().begin();
  view_walker().expect_sizes(std::max<Bytes>(granule, 1), smallest);
  Promises& promised = view_walker().view().promises;
  promised.fenced = (promises & HEAPVET_FENCED) != 0;
  promised.merges = (promises & HEAPVET_MERGES) != 0;
  promised.lists_free = (promises & HEAPVET_LISTS_FREE) != 0;
  promised.reclaims = (promises & HEAPVET_MAY_KEEP) == 0;
}

int heapvet_view_region(const void* start, size_t bytes) {
  return view_walker().begin_region({address_of(start), bytes}) ? 1 : 0;
}

const void* heapvet_view_next_block(size_t header) {
  return view_walker().at_block(header) ? pointer_to(view_walker().cursor()) : nullptr;
}

int heapvet_view_block(size_t bytes, int state, size_t header) {
  const BlockState known = state == HEAPVET_FENCE  ? BlockState::Fence
                           : state == HEAPVET_FREE ? BlockState::Free
                                                   : BlockState::Used;
  return view_walker().add_block(bytes, known, header) != nullptr ? 1 : 0;
}

void heapvet_view_left_size(size_t bytes) {
  std::vector<BlockView>& blocks = view_walker().view().blocks;
  if (view_walker().sound() && !blocks.empty()) blocks.back().left_size = bytes;
}

void heapvet_view_list(const char* name, size_t smallest, size_t largest, int address_ordered) {
  ListView& list = view_walker().begin_list(name);
  list.smallest = smallest;
  if (largest != SIZE_MAX) list.largest = largest;
  list.address_ordered = address_ordered != 0;
}

int heapvet_view_member(const void* start, size_t header) {
  HeapWalker& walker = view_walker();
  return !walker.view().lists.empty() && walker.add_member(address_of(start), header) ? 1 : 0;
}

void heapvet_view_back_link(const void* start) {
  if (!view_walker().view().lists.empty()) view_walker().add_back_link(address_of(start));
}

void heapvet_view_damage(const char* rule, const void* start, size_t bytes, const char* format,
                         ...) {
  std::array<char, 256> text{};
  va_list arguments;
  va_start(arguments, format);
  std::vsnprintf(text.data(), text.size(), format, arguments);
  va_end(arguments);
  std::string message = text.data();
  if (start != nullptr) message += ", at " + view_walker().view().place_of(address_of(start));
  const Rule* named = rule_named(rule);
  view_walker().stop(named != nullptr ? *named : heap_rule::kHeapWalk, {address_of(start), bytes},
                     std::move(message));
}

const void* heapvet_view_grant(size_t index, size_t* bytes) {
  return nth_extent(Viewing::current().grants(), index, bytes);
}

const void* heapvet_view_payload(size_t index, size_t* bytes) {
  return nth_extent(Viewing::current().payloads(), index, bytes);
}

}  // extern "C"

}  // namespace heapvet
