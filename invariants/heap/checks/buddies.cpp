#include "invariants/heap/checks/checks.hpp"

namespace heapvet {
namespace {

/// Checks a buddy system by recursive descent. It splits each top block as the system would, and
/// expects to arrive at exactly the blocks that the walk found. It visits each block once.
class BuddyDescent {
 public:
  explicit BuddyDescent(const Survey& survey) : survey_(survey), system_(*survey.view().buddies) {}

  Judgement check(const Survey::Region& region) {
    const Extent top = region.view->extent;
    if (!system_.order_of(top.size)) return odd_size(top);
    for (const BlockView& block : region.blocks) {
      if (!system_.order_of(block.extent.size)) return odd_size(block.extent);
    }
    blocks_ = region.blocks;
    return descend(top, top.start);
  }

  const Judgement& unmerged() const { return unmerged_; }

 private:
  Violation odd_size(Extent block) const {
    return broken(heap_rule::kBuddySize, block,
                  "the block at {} has {} bytes, which is not a {} multiple of the basic {}",
                  survey_.view().place_of(block.start), block.size,
                  system_.kind == BuddySystem::Kind::Binary ? "power-of-two" : "Fibonacci",
                  system_.basic_block);
  }

  /// Consumes the blocks that make up `node`. The depth is at most the number of orders.
  Judgement descend(Extent node, Address buddy) {
    if (blocks_.empty()) return std::nullopt;
    const BlockView& block = blocks_.front();
    if (block.extent.start != node.start || block.extent.size > node.size) {
      return broken(heap_rule::kBuddyPosition, header_of(block),
                    "no splitting leads to a block of {} bytes at {}", block.extent.size,
                    survey_.place_of(block));
    }
    if (block.extent.size == node.size) {
      blocks_ = blocks_.subspan(1);
      if (block.buddy.value_or(buddy) == buddy) return std::nullopt;
      return broken(heap_rule::kBuddyPosition, header_of(block),
                    "the block at {} would look for its buddy at {}, not at {}",
                    survey_.place_of(block), survey_.view().place_of(*block.buddy),
                    survey_.view().place_of(buddy));
    }
    const Extent lower{node.start, system_.lower_part(node.size)};
    const Extent upper{lower.end(), node.size - lower.size};
    if (!unmerged_ && is_free(0, lower) && is_free(1, upper)) {
      unmerged_ = broken(heap_rule::kFreeBuddies, node,
                         "the free block of {} bytes at {} is not merged with its free buddy",
                         lower.size, survey_.place_of(block));
    }
    if (auto violation = descend(lower, upper.start)) return violation;
    return descend(upper, lower.start);
  }

  bool is_free(std::size_t ahead, Extent part) const {
    return ahead < blocks_.size() && blocks_[ahead].extent == part && blocks_[ahead].is_free();
  }

  const Survey& survey_;
  BuddySystem system_;
  std::span<const BlockView> blocks_;
  Judgement unmerged_;
};

}  // namespace

Judgement check_buddies(Survey& survey) {
  if (!survey.view().buddies) return std::nullopt;
  BuddyDescent descent(survey);
  for (const Survey::Region& region : survey.regions()) {
    if (auto violation = descent.check(region)) return violation;
  }
  return descent.unmerged();
}

}  // namespace heapvet
