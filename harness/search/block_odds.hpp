#pragma once

#include <cstdint>
#include <functional>
#include <vector>

namespace heapvet {

/// Basic blocks of the subject's, by number, in ascending order.
using BasicBlocks = std::vector<std::size_t>;
/// Those that have run since the Guard had made this many calls.
using BlocksSince = std::function<BasicBlocks(std::uint64_t calls)>;

/// For each basic block, the odds that a trace which runs it corrupts the heap.
///
/// This is spectrum-based fault localisation, used to count bugs. Every trace that one bug ruins
/// runs the guilty block, so that block is among those that any two such traces share. Where a
/// block that only one of them runs is far more suspect than any that they share, there are two
/// bugs.
class BlockOdds {
 public:
  void count(const BasicBlocks& blocks, bool corrupted);
  bool suggests_two_bugs(const BasicBlocks& one, const BasicBlocks& other) const;

 private:
  struct Runs {
    std::uint64_t sound = 0;
    std::uint64_t corrupted = 0;
  };

  double highest_among(const BasicBlocks& blocks) const;

  std::vector<Runs> runs_;
};

}  // namespace heapvet
