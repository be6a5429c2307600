#include "invariants/heap/walker.hpp"

#include <fmt/core.h>

#include <bit>

#include "invariants/heap/rules.hpp"

namespace heapvet {

bool HeapWalker::CircleWatch::repeats(Address next) {
  if (steps_ != 0 && next == remembered_) return true;
  if (std::has_single_bit(++steps_)) remembered_ = next;
  return false;
}

bool HeapWalker::readable(Extent bytes, Bytes alignment) const {
  return bytes.start % alignment == 0 && bytes.end() > bytes.start && source_.granted(bytes);
}

void HeapWalker::stop(const Rule& rule, Extent bytes, std::string message) {
  if (sound()) view_.damage = Violation{&rule, std::move(message), bytes};
}

void HeapWalker::stop_at_unknown_state(Bytes header) {
  stop(heap_rule::kHeapWalk, {cursor_, header},
       fmt::format("the block at {} is marked neither free nor in use", view_.place_of(cursor_)));
}

bool HeapWalker::at_region(Address start, Bytes header, Bytes alignment) {
  if (sound() && !readable({start, header}, alignment)) {
    stop(heap_rule::kChunkList, {},
         fmt::format("the link to region {} leads where no region can start",
                     view_.regions.size() + 1));
  }
  return sound();
}

bool HeapWalker::begin_region(Extent extent) {
  if (!sound()) return false;
  if (!readable(extent)) {
    stop(heap_rule::kChunkList, {},
         fmt::format("region {} claims {} bytes, which the OS has not granted",
                     view_.regions.size() + 1, extent.size));
  } else if (regions_.repeats(extent.start)) {
    stop(heap_rule::kChunkList, {}, "the chain of regions runs in a circle");
  } else {
    view_.regions.push_back({extent});
    region_ = extent;
    cursor_ = extent.start;
  }
  return sound();
}

bool HeapWalker::at_block(Bytes header) {
  const Bytes left = region_.end() - cursor_;
  if (sound() && left != 0 && left < header) {
    stop(heap_rule::kHeapWalk, {cursor_, left},
         fmt::format("the last {} bytes of the region, at {}, are too few for a header", left,
                     view_.place_of(cursor_)));
  }
  return sound() && left != 0;
}

void HeapWalker::expect_sizes(Bytes granule, Bytes smallest) {
  granule_ = granule;
  smallest_ = smallest;
}

BlockView* HeapWalker::add_block(Bytes size, BlockState state, Bytes header, Bytes footer) {
  if (!sound()) return nullptr;
  const Bytes left = region_.end() - cursor_;
  const bool well_formed =
      state == BlockState::Fence || (size >= smallest_ && size % granule_ == 0);
  if (size == 0 || size > left || size < header + footer || !well_formed) {
    stop(heap_rule::kHeapWalk, {cursor_, std::min(header, left)},
         fmt::format("the block at {} claims {} bytes, {}", view_.place_of(cursor_), size,
                     size > left ? fmt::format("but its region has only {} left", left)
                                 : "which no block can have"));
    return nullptr;
  }
  view_.blocks.push_back({{cursor_, size}, {cursor_ + header, size - header - footer}, state});
  cursor_ += size;
  return &view_.blocks.back();
}

ListView& HeapWalker::begin_list(std::string_view name, ListKind kind) {
  members_ = {};
  ListView& list = view_.add_list(name);
  list.kind = kind;
  return list;
}

bool HeapWalker::add_member(Address start, Bytes header) {
  if (!sound()) return false;
  ListView& list = view_.lists.back();
  const Rule& rule =
      list.kind == ListKind::FreeBlocks ? heap_rule::kListLink : heap_rule::kPageList;
  const bool follows = readable({start, header});
  if (follows && !members_.repeats(start)) {
    list.members.push_back(start);
  } else if (list.members.empty()) {
    stop(rule, {}, fmt::format("the head of list '{}' points outside the heap", list.name));
  } else {
    stop(rule, {list.members.back(), header},
         fmt::format("list '{}' {} after the member at {}", list.name,
                     follows ? "runs in a circle" : "leaves the heap",
                     view_.place_of(list.members.back())));
  }
  return sound();
}

}  // namespace heapvet
