#pragma once

#include <map>
#include <tuple>
#include <vector>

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
  Problems(Runner& runner, Stances& steering) : runner_(runner), steering_(steering) {}

  /// Shrinks what is new among a trace's findings. It uses the Runner.
  void consider(const Trace& trace, const std::vector<Finding>& findings);

  bool fails() const;
  bool corrupts() const;
  /// The gravest first.
  std::vector<Problem> distinct() const;

 private:
  bool is_worth_shrinking(const Finding& finding, const Trace& trace);
  void shrink_and_keep(const Trace& trace, const Finding& finding);
  void steer_around(const Cause& cause);

  Runner& runner_;
  Stances& steering_;
  std::map<Cause, Problem> kept_;
  std::map<std::tuple<std::string_view, std::optional<Trigger>, Op>, unsigned> shrinkings_;
  std::uint64_t shrinking_work_ = 0;
};

}  // namespace heapvet
