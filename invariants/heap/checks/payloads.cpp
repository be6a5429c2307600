// The heap's idea of what is in use, against the program's.

#include "invariants/heap/checks/checks.hpp"

namespace heapvet {
namespace {

/// Why the block cannot be the home of this payload; empty if it can.
std::string_view payload_misfit(const BlockView* block, Extent payload) {
  if (block == nullptr) return "are in no block";
  if (block->is_free()) return "are in a free block";
  if (block->state == BlockState::Fence || payload.start < block->payload.start) {
    return "overlap metadata";
  }
  return payload.end() > block->payload.end() ? "do not fit their block" : "";
}

/// The first block in use that holds no payload of the program's.
Judgement find_unheld(const Survey& survey, const std::vector<char>& held, bool after_collection) {
  const HeapView& view = survey.view();
  for (std::size_t index = 0; index < view.blocks.size(); ++index) {
    const BlockView& block = view.blocks[index];
    if (block.state != BlockState::Used || held[index] != 0) continue;
    return broken(after_collection ? heap_rule::kGarbageKept : heap_rule::kLeakedBlock,
                  header_of(block), "the block of {} bytes at {} is in use, but the program {} it",
                  block.extent.size, survey.place_of(block),
                  after_collection ? "cannot reach" : "does not hold");
  }
  return std::nullopt;
}

}  // namespace

Judgement check_holdings(Survey& survey, std::span<const Extent> live, bool may_keep_garbage,
                         bool after_collection) {
  const HeapView& view = survey.view();
  // By block: 1 if an empty payload lies in it, and 2 if one with bytes does.
  std::vector<char>& held = survey.fresh_flags(view.blocks.size());
  for (const Extent payload : live) {
    // An empty payload may be anywhere, even at the very end of its block.
    const BlockView* block = survey.block_around(payload.start - (payload.size == 0 ? 1 : 0));
    std::string_view misfit = payload.size == 0 ? "" : payload_misfit(block, payload);
    if (block != nullptr) {
      char& holders = held[static_cast<std::size_t>(block - view.blocks.data())];
      if (holders == 2 && payload.size != 0 && misfit.empty()) {
        misfit = "share a block with another payload";
      }
      holders = std::max<char>(holders, payload.size == 0 ? 1 : 2);
    }
    if (misfit.empty()) continue;
    const bool swept = after_collection && block != nullptr && block->is_free();
    return broken(swept ? heap_rule::kReachableFreed : heap_rule::kPayloadBlock, payload,
                  "the {} bytes at {}, which the program {}, {}", payload.size,
                  view.place_of(payload.start), swept ? "can still reach" : "holds", misfit);
  }

  if (may_keep_garbage || !view.promises.reclaims) return std::nullopt;
  return find_unheld(survey, held, after_collection);
}

}  // namespace heapvet
