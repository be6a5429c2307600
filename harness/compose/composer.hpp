#pragma once

#include <vector>

#include "harness/compose/sizes.hpp"
#include "harness/run/runner.hpp"

namespace heapvet {

/// Writes a trace, a few calls at a time. Each trace has a style of its own (which operations, how
/// many live blocks, which sizes), because a bug that needs a pure diet hides in a mixed one.
class Composer {
 public:
  /// With a Runner that plays each call as it is written, sizes also come from the present heap.
  Composer(const Specification& specification, const Stances& stances, Random& random,
           const Runner* runner = nullptr);

  /// Starts a trace for an arena of this set-up, in a new style.
  void restyle(const Setup& setup, Weight weight);
  /// Takes account of a call that somebody else put in the trace.
  void follow(const Call& call);

  /// Each appends to `calls`.
  void compose(std::vector<Call>& calls);
  void provoke(std::vector<Call>& calls, Trigger trigger);
  void free_all(std::vector<Call>& calls);
  BlockId allocate(std::vector<Call>& calls, Bytes size);
  void free(std::vector<Call>& calls, BlockId block) { add(calls, {Op::Free, block}); }

  Sizes& sizes() { return sizes_; }

 private:
  struct Held {
    BlockId name;
    Bytes size;
  };
  enum class Order { Any, Newest, Oldest };

  unsigned draw_percent(Op op);
  bool chooses(Op op) { return random_.percent(percents_[static_cast<std::size_t>(op)]); }
  void add(std::vector<Call>& calls, const Call& call);
  BlockId new_name() const { return next_name_; }
  void forget(const Held& block);
  const Held& victim();
  Bytes request();
  Bytes room_from(Address address) const;
  Bytes room_after(BlockId block) const;

  void allocate_somehow(std::vector<Call>& calls);
  void free_one(std::vector<Call>& calls);
  void resize(std::vector<Call>& calls);
  void burst(std::vector<Call>& calls);
  void free_many(std::vector<Call>& calls);
  void start_again(std::vector<Call>& calls);

  void tend_graph(std::vector<Call>& calls);
  void link(std::vector<Call>& calls, Held from, Held to);
  void chain(std::vector<Call>& calls);
  Bytes interior(const Held& block);

  const Specification& specification_;
  const Stances& stances_;
  Random& random_;
  const Runner* runner_;
  Sizes sizes_;

  std::vector<Held> held_;  ///< Oldest first.
  std::vector<Held> freed_;
  BlockId next_name_ = 0;

  bool crowded_ = false;
  std::size_t crowd_ = 0;  ///< The number of live blocks to hover around.
  Order order_ = Order::Any;
  std::array<unsigned, kOpCount> percents_{};  ///< By operation, from `draw_percent`.
  unsigned wave_percent_ = 0;
  unsigned heap_size_percent_ = 0;
  std::vector<Trigger> triggers_;
};

}  // namespace heapvet
