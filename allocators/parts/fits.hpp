#pragma once

#include <cstddef>

/// Fit policies. Each chooses among the free blocks that `candidates.find_if` offers it in turn,
/// and gives null if none has `need` bytes.
namespace heapvet {

struct FirstFit {
  static auto* choose(const auto& candidates, std::size_t need) {
    return candidates.find_if([&](auto* block) { return block->size() >= need; });
  }
};

/// First fit, but resuming where the last search stopped.
struct NextFit {
  static auto* choose(auto& candidates, std::size_t need) {
    return candidates.find_from_rover([&](auto* block) { return block->size() >= need; });
  }
};

/// Passes over the first block that fits, unless there is no other.
struct SecondFit {
  static auto* choose(const auto& candidates, std::size_t need) {
    decltype(FirstFit::choose(candidates, need)) chosen = nullptr;
    candidates.find_if([&](auto* block) {
      if (block->size() < need) return false;
      const bool is_second = chosen != nullptr;
      chosen = block;
      return is_second;
    });
    return chosen;
  }
};

/// The smallest that fits, and the first of those.
struct BestFit {
  static auto* choose(const auto& candidates, std::size_t need) {
    decltype(FirstFit::choose(candidates, need)) best = nullptr;
    std::size_t best_size = ~std::size_t{0};
    candidates.find_if([&](auto* block) {
      const std::size_t size = block->size();
      if (size >= need && size < best_size) {
        best = block;
        best_size = size;
      }
      return size == need;
    });
    return best;
  }
};

}  // namespace heapvet
