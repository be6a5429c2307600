#pragma once

#include <memory>
#include <vector>

#include "harness/run/contract.hpp"
#include "invariants/heap/applied_rules.hpp"

namespace heapvet {

/// Asks the judges beyond the contract: the invariants over the subject's view, then the models.
///
/// It keeps two views and fills them in turn, so a model sees the heap before and after a call. A
/// walk takes time in proportion to the heap, so a large heap is walked only every so many calls. A
/// model that has reported a violation is not asked again in that trace.
class Inspector {
 public:
  Inspector(Subject& subject, const Specification& specification, const LiveSet& live,
            Contract& contract);

  void reset();
  /// Completes the event with views and statistics. What is wrong goes to the Guard.
  void after(Event& event);
  void at_end();
  /// What the subject's own checker says; a checker that crashes or asserts says no.
  std::optional<bool> self_check();

  /// What `after` did last, to start a message about a crash in it.
  std::string_view activity() const { return activity_; }
  const HeapView* view() const { return current_; }
  bool reference_view(HeapView& view) const;
  std::vector<const Rule*> rules() const;

 private:
  /// These three return whether the trace can go on.
  bool look(Event& event);
  bool walk(bool after_collection);
  bool note(Judgement judgement);
  bool goes_on_without(bool& ability, std::uint64_t steps_before);

  Subject& subject_;
  const Specification& specification_;
  const LiveSet& live_;
  Contract& contract_;
  Guard& guard_;
  Abilities abilities_;  ///< Less those that have failed in this trace.
  std::string_view activity_;
  std::size_t calls_ = 0;  ///< In this trace, that gave a block.
  std::vector<std::unique_ptr<Model>> models_;
  std::vector<Model*> following_;  ///< Null for a model that has reported a violation.

  std::array<HeapView, 2> views_;
  const HeapView* current_ = nullptr;
  AppliedRules applied_;
  bool checks_itself_ = false;
  std::size_t blocks_at_last_walk_ = 0;
  std::size_t calls_since_walk_ = 0;
  std::vector<Extent> payloads_;
};

}  // namespace heapvet
