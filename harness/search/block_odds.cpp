#include "harness/search/block_odds.hpp"

#include <algorithm>
#include <iterator>

namespace heapvet {

void BlockOdds::count(const BasicBlocks& blocks, bool corrupted) {
  if (!blocks.empty() && blocks.back() >= runs_.size()) runs_.resize(blocks.back() + 1);
  for (const std::size_t block : blocks)
    ++(corrupted ? runs_[block].corrupted : runs_[block].sound);
}

double BlockOdds::highest_among(const BasicBlocks& blocks) const {
  double highest = 0;
  for (const std::size_t block : blocks) {
    const Runs runs = block < runs_.size() ? runs_[block] : Runs{};
    highest = std::max(
        highest, static_cast<double>(runs.corrupted + 1) / static_cast<double>(runs.sound + 1));
  }
  return highest;
}

bool BlockOdds::suggests_two_bugs(const BasicBlocks& one, const BasicBlocks& other) const {
  // Chosen on the sample faults: less tells one bug twice, and more misses second bugs.
  constexpr double kFarMoreSuspect = 3;
  BasicBlocks shared;
  BasicBlocks apart;
  std::ranges::set_intersection(one, other, std::back_inserter(shared));
  std::ranges::set_symmetric_difference(one, other, std::back_inserter(apart));
  return !shared.empty() && highest_among(apart) > kFarMoreSuspect * highest_among(shared);
}

}  // namespace heapvet
