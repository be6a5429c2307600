#include <algorithm>

#include "invariants/model/placement/parts/free_lists.hpp"
#include "invariants/model/placement/reference.hpp"
#include "invariants/model/placement/references.hpp"

namespace heapvet {
namespace {

/// One borrowed arena, measured in basic blocks, with a 16-byte header on each block.
class ArenaReference : public Reference {
 public:
  void reset() final {
    heap_.clear();
    lists_.clear();
  }

  bool view(HeapView& view) const final {
    heap_.show(view, kHeader, 0);
    lists_.show(view);
    return true;
  }

 protected:
  /// Makes the fresh arena free.
  virtual void lay_out(Extent arena) { heap_.put(arena, BlockState::Free); }
  /// Marks a block of at least this size as used, and returns it; empty if there is none.
  virtual Extent take(Bytes needed) = 0;

  /// From the low end of the memory that has never been used.
  Extent cut_from_remainder(Bytes size) {
    const std::optional<Extent> remainder = heap_.free_around(arena().end() - 1);
    if (!remainder || remainder->size < size) return {};
    const Extent block{remainder->start, size};
    heap_.put(block, BlockState::Used);
    if (size < remainder->size) heap_.put({block.end(), remainder->size - size}, BlockState::Free);
    return block;
  }

  Extent arena() const { return heap_.regions().front(); }

  ListsByKey lists_;
  Bytes basic_block_ = 0;

 private:
  static constexpr Bytes kHeader = 16;
  static constexpr Bytes kLargest = Bytes{2} << 30U;

  Bytes granule() const final { return 16; }
  Bytes least_part() const final { return kHeader; }

  std::optional<Bytes> init(const Setup& setup) final {
    release();
    if (setup.length > kLargest || setup.basic_block > kLargest) return std::nullopt;
    basic_block_ = setup.basic_block == 0 ? 128 : 32;
    while (basic_block_ < setup.basic_block) basic_block_ *= 2;
    const Bytes size = next_multiple(setup.length == 0 ? 512 * 1024 : setup.length, basic_block_);
    const Address start = os_.ask(OsCall::Kind::Borrow, size);
    if (start == 0) return std::nullopt;
    heap_.add_region({start, size});
    lay_out({start, size});
    return size;
  }

  void release() final {
    if (!heap_.regions().empty()) os_.give(OsCall::Kind::GiveBack, arena());
    reset();
  }

  Address allocate(Bytes request) final {
    if (heap_.regions().empty() || request == 0 || request > kLargest) return 0;
    const Extent block = take(request + kHeader);
    return block.size == 0 ? 0 : block.start + kHeader;
  }

  bool resize_in_place(Address payload, Bytes request) final {
    return request <= heap_.around(payload).end() - payload;
  }
};

/// A bump allocator: it cuts each block from the unused end, and never reuses one.
class SalamiReference final : public ArenaReference {
  Extent take(Bytes needed) override {
    return cut_from_remainder(next_multiple(needed, basic_block_));
  }
  void free(Address /*payload*/) override {}
};

/// Blocks of one size. The one freed last is reused first.
class PoolReference final : public ArenaReference {
  Extent take(Bytes needed) override {
    if (needed > basic_block_) return {};
    if (lists_.first_from(0).empty()) return cut_from_remainder(basic_block_);
    const Extent block = heap_.at(lists_.first_from(0).front());
    lists_.remove(block.start);
    heap_.put(block, BlockState::Used);
    return block;
  }

  void free(Address payload) override {
    const Extent block = heap_.around(payload);
    heap_.put(block, BlockState::Free);
    lists_.push_front(0, block.start);
  }
};

/// Remembers nothing of how a block came about: it finds a buddy by descending from the top.
class BuddyReference final : public ArenaReference {
 public:
  explicit BuddyReference(bool fibonacci) : fibonacci_(fibonacci) {}

 private:
  Bytes largest_block_within(Bytes bytes) const {
    Bytes size = basic_block_;
    Bytes next = 2 * basic_block_;
    while (next <= bytes) {
      const Bytes after_next = next + (fibonacci_ ? size : next);
      size = next;
      next = after_next;
    }
    return size;
  }

  std::pair<Extent, Extent> parts_of(Extent block) const {
    const Extent lower{block.start, largest_block_within(block.size - 1)};
    return {lower, {lower.end(), block.size - lower.size}};
  }

  void list(Extent block) {
    heap_.put(block, BlockState::Free);
    lists_.push_front(block.size, block.start);
  }

  void lay_out(Extent arena) override {
    tops_.clear();
    for (Address start = arena.start; start < arena.end(); start = tops_.back().end()) {
      tops_.push_back({start, largest_block_within(arena.end() - start)});
      list(tops_.back());
    }
  }

  Extent take(Bytes needed) override {
    if (lists_.first_from(needed).empty()) return {};
    Extent block = chosen_ = heap_.at(lists_.first_from(needed).front());
    lists_.remove(block.start);
    while (block.size > basic_block_ && parts_of(block).first.size >= needed) {
      list(parts_of(block).second);
      block = parts_of(block).first;
    }
    heap_.put(block, BlockState::Used);
    return block;
  }

  /// From the top block down to the block's parent.
  std::vector<Extent> ancestors_of(Extent block) const {
    std::vector<Extent> ancestors;
    Extent node =
        *std::ranges::find_if(tops_, [&](Extent top) { return top.contains(block.start); });
    while (node != block) {
      ancestors.push_back(node);
      const auto [lower, upper] = parts_of(node);
      node = lower.contains(block.start) ? lower : upper;
    }
    return ancestors;
  }

  void free(Address payload) override {
    Extent block = heap_.around(payload);
    for (std::vector<Extent> above = ancestors_of(block); !above.empty(); above.pop_back()) {
      const auto [lower, upper] = parts_of(above.back());
      const Extent buddy = block == lower ? upper : lower;
      if (heap_.free_around(buddy.start) != buddy) break;
      lists_.remove(buddy.start);
      block = above.back();
    }
    list(block);
  }

  bool fibonacci_;
  std::vector<Extent> tops_;
};

}  // namespace

std::unique_ptr<Model> make_arena_reference(ArenaKind kind) {
  if (kind == ArenaKind::Salami) return std::make_unique<SalamiReference>();
  if (kind == ArenaKind::Pool) return std::make_unique<PoolReference>();
  return std::make_unique<BuddyReference>(kind == ArenaKind::Fibonacci);
}

}  // namespace heapvet
