#include "invariants/model/placement/reference.hpp"

#include <fmt/core.h>

#include <bit>

#include "invariants/broken.hpp"
#include "invariants/model/placement/rules.hpp"

namespace heapvet {
namespace {

std::string tile_in_words(Bytes size, BlockState state) {
  return fmt::format("a {} block of {} bytes", state == BlockState::Free ? "free" : "used", size);
}

}  // namespace

std::vector<const Rule*> Reference::rules() const {
  std::vector<const Rule*> rules = placement_rules();
  if (!takes_best_fit()) std::erase(rules, &kNotBestFit);
  return rules;
}

Judgement Reference::judge(const Event& event) {
  if (lost_track()) return std::nullopt;
  seen_ = &event;
  os_.begin(event.os_calls);
  chosen_ = {};
  switch (event.kind) {
    case Event::Kind::Init:
      return judge_init();
    case Event::Kind::Allocate:
      return judge_result(event.alignment == 0 ? allocate(event.request)
                                               : allocate_aligned(event.alignment, event.request));
    case Event::Kind::Resize:
      return judge_result(resize());
    case Event::Kind::Release:
      release();
      break;
    case Event::Kind::Free:
      if (event.old_payload.start != 0) free(event.old_payload.start);
      break;
    case Event::Kind::Collect:
      collect(event.garbage);
      break;
    case Event::Kind::BadFree:
      break;
    case Event::Kind::ForeignBreak:
      if (event.request != 0 && event.result != 0) break_moved_by_another();
      return std::nullopt;
  }
  if (!os_.agrees()) return Violation{&kWrongOsCall, os_.comparison()};
  return judge_blocks(kMissedMerge);
}

Judgement Reference::judge_init() {
  const std::optional<Bytes> available = init(seen().setup);
  if (!os_.agrees()) return Violation{&kWrongOsCall, os_.comparison()};
  if (available.has_value() != seen().ok) {
    return broken(kWrongCapacity, {}, "the reference's init {}; this allocator's {}",
                  available ? "succeeds" : "fails", seen().ok ? "succeeds" : "fails");
  }
  if (!available) return std::nullopt;
  if (*available != 0 && seen().available != 0 && *available != seen().available) {
    return broken(kWrongCapacity, {},
                  "the reference makes {} bytes available; this allocator reports {}", *available,
                  seen().available);
  }
  return judge_blocks(kWrongCapacity);
}

Address Reference::allocate_aligned(Bytes alignment, Bytes request) {
  constexpr Bytes kBeyondAnyHeap = Bytes{1} << 60U;
  if (!std::has_single_bit(alignment) || request == 0) return 0;
  if (alignment <= granule()) return allocate(request);
  if (alignment > kBeyondAnyHeap || request > kBeyondAnyHeap) return 0;
  const Address roomy = allocate(request + alignment + least_part());
  if (roomy == 0) return 0;
  Address aligned = roomy;
  if (roomy % alignment != 0) {
    aligned = next_multiple(roomy + least_part(), alignment);
    drop_front(roomy, aligned);
  }
  resize_in_place(aligned, request);
  return aligned;
}

Address Reference::resize() {
  const Address old = seen().old_payload.start;
  if (seen().request == 0) {
    free(old);
    return 0;
  }
  if (resize_in_place(old, seen().request)) return old;
  const Address moved = allocate(seen().request);
  if (moved != 0) free(old);
  return moved;
}

Judgement Reference::judge_result(Address expected) const {
  const Bytes request = seen().request;
  if (!os_.agrees()) {
    if (expected != 0 && os_.subject_asked() && !os_.reference_asked()) {
      return broken(kNeedlessGrowth, {}, "a request of {} bytes fits at {}: {}", request,
                    where(expected), os_.comparison());
    }
    return broken(kWrongOsCall, {}, "for a request of {} bytes {}", request, os_.comparison());
  }
  if (expected == seen().result) return judge_blocks(kWrongSplit);
  if (expected == 0) {
    return broken(kWrongNull, {},
                  "the reference refuses a request of {} bytes; this "
                  "allocator serves it at {}",
                  request, where(seen().result));
  }
  if (seen().result == 0) {
    return broken(kWrongNull, {},
                  "the reference serves a request of {} bytes at {}; "
                  "this allocator returns NULL",
                  request, where(expected));
  }
  return judge_other_address(expected);
}

Judgement Reference::judge_other_address(Address expected) const {
  const Address result = seen().result;
  const std::string opening = fmt::format("the reference serves a request of {} bytes at {}",
                                          seen().request, where(expected));
  if (chosen_.contains(result)) {
    return broken(kWrongSplit, {}, "{}; this allocator cuts the same free block of {} bytes at {}",
                  opening, chosen_.size, where(result));
  }
  const std::optional<Extent> taken = heap_.free_around(result);
  if (!taken || chosen_.size == 0) {
    return broken(kWrongPlacement, {}, "{}; this allocator at {}", opening, where(result));
  }
  return broken(takes_best_fit() && taken->size > chosen_.size ? kNotBestFit : kWrongPlacement, {},
                "{}, from a free block of {}; this allocator at {}, from one of {}", opening,
                chosen_.size, where(result), taken->size);
}

/// A wrong cut shows in the subject's own view many calls before it changes an address.
Judgement Reference::judge_blocks(const Rule& rule) const {
  if (seen().after == nullptr) return std::nullopt;
  for (const BlockView& block : seen().after->blocks) {
    const auto tile = heap_.tiles().find(block.extent.start);
    if (block.state == BlockState::Fence || tile == heap_.tiles().end()) continue;
    const Tiling::Tile& expected = tile->second;
    if (expected.size == block.extent.size && expected.state == block.state) continue;
    const bool merged_too_much = &rule == &kMissedMerge && block.extent.size >= expected.size;
    // A resize frees too.
    const bool unmerged = seen().kind == Event::Kind::Resize && block.is_free() &&
                          expected.state == BlockState::Free && block.extent.size < expected.size;
    const Rule& broken = unmerged ? kMissedMerge : rule;
    return Violation{
        merged_too_much ? &kWrongPlacement : &broken,
        fmt::format("at {} the reference has {}; this allocator has {}", where(block.extent.start),
                    tile_in_words(expected.size, expected.state),
                    tile_in_words(block.extent.size, block.state)),
        {block.extent.start, block.payload.start - block.extent.start}};
  }
  return std::nullopt;
}

}  // namespace heapvet
