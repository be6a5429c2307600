#pragma once

#include <map>
#include <vector>

#include "harness/os/simulated_os.hpp"
#include "harness/program/pattern.hpp"

namespace heapvet {

struct LiveBlock {
  BlockId name = kNull;
  Extent payload;
  Pattern pattern;
  Bytes slack = 0;  ///< What the subject says that the program may use beyond the payload.

  Extent usable() const { return {payload.start, payload.size + slack}; }
};

/// The program's side of a trace: the blocks that it holds, what it wrote in them, and its roots.
///
/// Adding a block paints it with a Pattern and marks its bytes as the program's. Blocks are kept in
/// an unordered vector with a table by name, so adding, finding and removing one need no search.
/// Any change moves blocks, and a pointer to one does not outlast it.
///
/// For a collector it also keeps the pointers between blocks, and marks from the roots by itself.
class LiveSet {
 public:
  explicit LiveSet(SimulatedOs& os) : os_(os) {}

  /// Forgets the names too.
  void reset();
  void drop_all();

  const std::vector<LiveBlock>& blocks() const { return blocks_; }  ///< In no order.
  std::vector<LiveBlock> sorted() const;
  const LiveBlock* named(BlockId name) const;
  /// Starts to fetch what freeing the block will touch.
  void prefetch(BlockId name) const;
  /// Slow: for messages and rare calls.
  const LiveBlock* holding(Address address) const;
  Address last_address(BlockId name) const;

  /// The name now stands for NULL; a block that it had stays live.
  void unname(BlockId name);
  /// Paints the payload and takes it from the allocator.
  void add(BlockId name, Extent payload);
  /// Takes the slack from the allocator too. It is not painted, so a wrong claim does no damage.
  void add_slack(const LiveBlock& block, Bytes slack);
  /// Hands the payload to the allocator, after clearing the links and roots that involve it.
  void remove(const LiveBlock& block);
  std::optional<Extent> damage(const LiveBlock& block) const;

  void set_fill(Bytes fill) { fill_ = fill; }

  void add_root(Address target) { roots_.push_back(pointer_to(target)); }
  void drop_roots(Extent target);
  const std::vector<void*>& roots() const { return roots_; }
  /// Stores `target`, or the pattern again if it is 0, in the word at `slot`.
  void link(const LiveBlock& block, Address slot, Address target);
  /// Removes the blocks that no root reaches, and returns their payloads in address order.
  std::vector<Extent> remove_unreachable();

 private:
  static constexpr std::uint32_t kNotLive = ~std::uint32_t{0};
  struct Name {
    std::uint32_t index = kNotLive;
    Address address = 0;
  };

  void cut_links(const LiveBlock& block);
  void erase(std::size_t index);

  SimulatedOs& os_;
  std::vector<LiveBlock> blocks_;
  std::vector<Name> names_;
  Bytes fill_ = kMixedFill;
  std::uint64_t serial_ = 0;
  std::vector<void*> roots_;
  std::map<Address, Address> links_;  ///< The word at each key holds its value.
};

}  // namespace heapvet
