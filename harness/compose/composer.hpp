#pragma once

#include <vector>

#include "harness/compose/sizes.hpp"
#include "harness/run/runner.hpp"

namespace heapvet {

/// Writes a trace, one move at a time. A move is one call, or a burst of them.
///
/// This is swarm testing: each trace draws a style of its own, which leaves out some operations and
/// fixes how many blocks are live and which sizes they have. A bug that needs many calls of one
/// kind rarely shows in a trace that mixes all kinds. The lists of numbers in `restyle` and
/// `draw_percent` are those choices; a value that is listed twice is twice as likely.
///
/// It remembers the blocks that it has named, so it can write without a subject.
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
  void provoke(std::vector<Call>& calls, Trigger trigger);  ///< Calls that make this edge case.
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
  void ask(std::vector<Call>& calls, Bytes size, BlockId resizable);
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
