#include <fmt/core.h>

#include <algorithm>
#include <cstring>
#include <set>

#include "invariants/broken.hpp"
#include "invariants/heap/rules.hpp"
#include "invariants/model/walked/models.hpp"
#include "invariants/model/walked/walked_model.hpp"

namespace heapvet {
namespace {

/// Stray words on the collector's own stack frames can explain a few kept blocks, but not so many.
constexpr std::size_t kTooManyStrays = 6;

/// Payloads that share no pointer, however indirectly, with each other or with a reachable one.
/// Stale words in a block's padding count as pointers, as they do for the collector, so this reads
/// the blocks themselves.
///
/// The groups are connected components, found by union-find.
class UnrelatedPayloads {
 public:
  explicit UnrelatedPayloads(const HeapView& view) : view_(view) {}

  void add(Address payload, bool reachable) {
    const BlockView* block = walked_block_at(&view_, payload);
    if (block != nullptr) nodes_.push_back({block->extent, payload, reachable});
  }

  std::size_t count() {
    std::ranges::sort(
        nodes_, [](const Node& left, const Node& right) { return left.payload < right.payload; });
    for (std::size_t index = 0; index < nodes_.size(); ++index) nodes_[index].group = index;
    for (std::size_t index = 0; index < nodes_.size(); ++index) join_targets_of(index);
    std::set<std::size_t> groups;
    for (std::size_t index = 0; index < nodes_.size(); ++index) groups.insert(group_of(index));
    for (std::size_t index = 0; index < nodes_.size(); ++index) {
      if (nodes_[index].reachable) groups.erase(group_of(index));
    }
    return groups.size();
  }

 private:
  struct Node {
    Extent block;
    Address payload = 0;
    bool reachable = false;
    std::size_t group = 0;
  };

  void join_targets_of(std::size_t from) {
    const Node node = nodes_[from];
    for (Address at = node.payload; at + sizeof(void*) <= node.block.end(); at += sizeof(void*)) {
      std::uintptr_t word = 0;
      std::memcpy(&word, pointer_to(at), sizeof word);
      auto target = std::ranges::partition_point(
          nodes_, [&](const Node& other) { return other.block.end() < word; });
      // A word that points just past a block may be taken to hold it, as well as the next.
      for (; target != nodes_.end() && target->block.start <= word; ++target) {
        nodes_[group_of(static_cast<std::size_t>(target - nodes_.begin()))].group = group_of(from);
      }
    }
  }

  std::size_t group_of(std::size_t index) {
    while (nodes_[index].group != index) {
      index = nodes_[index].group = nodes_[nodes_[index].group].group;
    }
    return index;
  }

  const HeapView& view_;
  std::vector<Node> nodes_;
};

/// Checks that a conservative collector frees most garbage. One stray word can keep a whole linked
/// structure alive, so it counts the unrelated groups among the kept blocks, and objects only when
/// there are too many for stray words to explain.
class ConservativeCollector final : public Model {
 public:
  void reset() override {
    held_.clear();
    kept_.clear();
    abandoned_.clear();
    ever_used_ = {};
    last_chunk_ = {};
  }

  std::vector<const Rule*> rules() const override {
    return {&heap_rule::kGarbageKept, &heap_rule::kLeakedBlock};
  }

  Judgement judge(const Event& event) override {
    if (event.kind == Event::Kind::Allocate && event.result != 0) return allocated(event);
    if (event.kind == Event::Kind::Free && event.old_payload.start != 0) return freed(event);
    if (event.kind == Event::Kind::Collect) return collected(event);
    return std::nullopt;
  }

 private:
  static bool in_use(const HeapView* view, Address payload) {
    const BlockView* block = walked_block_at(view, payload);
    return block != nullptr && block->state == BlockState::Used;
  }

  Judgement freed(const Event& event) {
    held_.erase(event.old_payload.start);
    if (!in_use(event.after, event.old_payload.start)) return std::nullopt;
    return broken(heap_rule::kLeakedBlock, {}, "the block at {} is still in use after it was freed",
                  event.after->place_of(event.old_payload.start));
  }

  Judgement collected(const Event& event) {
    for (const Extent& payload : event.garbage) {
      held_.erase(payload.start);
      kept_.insert(payload.start);
    }
    if (event.after == nullptr) {
      kept_.clear();
      if (held_.empty()) abandoned_.assign(event.garbage.begin(), event.garbage.end());
      return std::nullopt;
    }
    const std::size_t garbage = kept_.size();
    std::erase_if(kept_, [&](Address payload) { return !in_use(event.after, payload); });
    if (kept_.size() < kTooManyStrays || kept_.size() * 5 < garbage * 4) return std::nullopt;

    UnrelatedPayloads unrelated(*event.after);
    for (const Address payload : held_) unrelated.add(payload, true);
    for (const Address payload : kept_) unrelated.add(payload, false);
    if (unrelated.count() < kTooManyStrays) return std::nullopt;
    return broken(heap_rule::kGarbageKept, {},
                  "the reference frees all {} unreachable blocks; this collector "
                  "keeps {} of them",
                  garbage, kept_.size());
  }

  /// With no view, a collection of the whole heap shows in where the next payload goes: the chunk
  /// is one free block again, and is cut from the same end as at first.
  Judgement allocated(const Event& event) {
    held_.insert(event.result);
    const Extent payload{event.result, event.request};
    if (const OsCall* grant = grant_holding(event, event.result)) {
      last_chunk_ = {grant->address, static_cast<Bytes>(grant->bytes)};
    }
    const auto fitting = static_cast<std::size_t>(
        std::ranges::count_if(abandoned_, [&](Extent old) { return old.size >= payload.size; }));
    abandoned_.clear();

    const bool fresh = payload.end() <= ever_used_.start || payload.start >= ever_used_.end();
    const bool mostly_fresh =
        last_chunk_.contains(ever_used_.start) && ever_used_.size < last_chunk_.size / 4;
    if (ever_used_.size == 0) ever_used_ = payload;
    const Address low = std::min(ever_used_.start, payload.start);
    ever_used_ = {low, std::max(ever_used_.end(), payload.end()) - low};
    if (fitting < kTooManyStrays || !fresh || !mostly_fresh) return std::nullopt;
    return broken(heap_rule::kGarbageKept, {},
                  "a collection found {} unreachable blocks that could hold this "
                  "request of {} bytes; the reference reuses their memory, and "
                  "this allocator takes memory that was never used",
                  fitting, event.request);
  }

  std::set<Address> held_;
  std::set<Address> kept_;         ///< Garbage that has survived so far.
  std::vector<Extent> abandoned_;  ///< The garbage of an unseen collection that left nothing held.
  Extent ever_used_;               ///< Spans every payload so far.
  Extent last_chunk_;
};

}  // namespace

std::unique_ptr<Model> make_conservative_collector(const ModelChoice& /*choice*/) {
  return std::make_unique<ConservativeCollector>();
}

}  // namespace heapvet
