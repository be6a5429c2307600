#pragma once

#include <map>
#include <set>
#include <tuple>
#include <vector>

#include "harness/run/runner.hpp"

namespace heapvet {

/// A finding with its shrunk trace.
struct Problem {
  Trace trace;
  Finding finding;
};

/// Once the heap's shape has left the specification, other judgements of its shape only echo that.
bool is_echo(const Finding& finding, const std::vector<Finding>& findings);

/// Keeps one finding for one cause, and steers a search around what is already known.
///
/// A corruption shows under many rules, so those are told apart by what their shrunk traces need
/// beyond malloc and free. Warnings are told apart by their trigger, and the rest by their rule.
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
  struct Cause {
    std::string_view rule;  ///< Empty for a corruption, and for a trigger's warning.
    std::optional<Trigger> trigger;
    std::set<std::string_view> needs;
    auto operator<=>(const Cause&) const = default;
  };

  bool is_worth_shrinking(const Finding& finding, const Trace& trace);
  void shrink_and_keep(const Trace& trace, const Finding& finding);
  std::optional<std::string_view> need_of(const Trace& trace, std::size_t index) const;
  Cause cause_of(const Problem& problem) const;
  bool is_repeat(const Cause& cause, const Problem& problem) const;
  void steer_around(const Cause& cause);

  Runner& runner_;
  Stances& steering_;
  std::map<Cause, Problem> kept_;
  std::map<std::tuple<std::string_view, std::optional<Trigger>, Op>, unsigned> shrinkings_;
  std::uint64_t shrinking_work_ = 0;
};

}  // namespace heapvet
