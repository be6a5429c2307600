#pragma once

#include <map>
#include <tuple>
#include <vector>

#include "harness/search/block_odds.hpp"
#include "harness/search/same_bug.hpp"

namespace heapvet {

/// Collects what a search finds, and keeps one finding for each cause.
///
/// It shrinks a new finding, confirms it with the full timeout, and files it under its Cause. It
/// then forbids the trigger or operation that the cause needs, so that the search can reach the
/// bugs behind it. The tests for "the same bug" are in same_bug.hpp.
class Problems {
 public:
  /// `steering` is what the search may still try.
  Problems(Runner& runner, Stances& steering, BlocksSince blocks_since = {})
      : runner_(runner), steering_(steering), blocks_since_(std::move(blocks_since)) {}

  /// Call these around each trace, and before `consider`, to have a second corruption looked for.
  void begin_trace();
  void end_trace(bool corrupted);

  /// Shrinks what is new among a trace's findings. It uses the Runner.
  void consider(const Trace& trace, const std::vector<Finding>& findings);

  bool fails() const;
  bool corrupts() const;
  /// The gravest first.
  std::vector<Problem> distinct() const;
  /// The rules of the failures that `distinct` takes for symptoms of others.
  std::vector<const Rule*> symptoms() const;

 private:
  std::vector<CoveredProblem> without_repeats() const;
  bool may_be_second_corruption(const Finding& finding) const;
  void add_witness(const Cause& cause, const CoveredProblem& problem);
  bool is_worth_shrinking(const Finding& finding, const Trace& trace);
  void shrink_and_keep(const Trace& trace, const Finding& finding);
  void steer_around(const Cause& cause);

  Runner& runner_;
  Stances& steering_;
  BlocksSince blocks_since_;
  std::map<Cause, Problem> kept_;
  std::map<Cause, BasicBlocks> blocks_of_kept_;

  BlockOdds odds_;
  std::uint64_t traces_ = 0;
  std::uint64_t calls_at_begin_ = 0;
  BasicBlocks blocks_of_last_trace_;
  /// Every shrunk corruption. The core is the blocks that all those of plain calls run: a failing
  /// trace that misses one of them may have met another bug.
  std::vector<CoveredProblem> witnesses_;
  std::optional<BasicBlocks> core_;
  unsigned shrinkings_past_core_ = 0;

  std::map<std::tuple<std::string_view, std::optional<Trigger>, Op>, unsigned> shrinkings_;
  std::uint64_t shrinking_work_ = 0;
};

}  // namespace heapvet
