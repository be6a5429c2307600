#pragma once

#include "harness/guard/guard.hpp"
#include "harness/program/live_set.hpp"
#include "harness/run/refusals.hpp"
#include "harness/subject/subject.hpp"

namespace heapvet {

/// Makes each kind of call on the subject, as a careful program would, and judges what can be seen
/// from outside: where a block lies, its alignment and its contents.
///
/// Each call runs under the Guard, with a budget of steps. A payload is checked when it is freed or
/// resized, and all are checked at the end, so the cost of a call does not grow with the heap. What
/// is wrong goes to the Guard's `incidents`, and what happened goes to the Event.
class Contract {
 public:
  Contract(Subject& subject, SimulatedOs& os, const Specification& specification, LiveSet& live)
      : subject_(subject),
        os_(os),
        specification_(specification),
        live_(live),
        guard_(os.run_state().guard),
        meter_(os.run_state().meter),
        refusals_(specification, os),
        may_tell_usable_size_(subject.abilities().usable_size) {}

  /// `names` gives the blocks' names for messages.
  void reset(const Trace& names);

  void init(Setup setup, Event& event);
  void release(Event& event);
  /// malloc, calloc, aligned allocation, and realloc of NULL.
  void allocate(const Call& call, Event& event);
  void resize(const Call& call, const LiveBlock& block, Event& event);
  /// `block` is null for free(NULL).
  void free(const LiveBlock* block, Address pointer, Event& event);
  void bad_free(Address pointer, Event& event);
  void free_foreign(Event& event);
  void collect(Event& event);
  bool check_all_payloads();
  /// Whether the call's requests to the OS took memory from the program.
  void check_what_the_os_took();

  /// The contract's rules that this subject is in a position to break.
  std::vector<const Rule*> rules() const;

  const Refusals& refusals() const { return refusals_; }
  bool released() const { return released_; }
  /// The subject stopped the program, where its lab allows that; nothing can follow.
  bool exited() const { return exited_; }

  Guard& guard() const { return guard_; }
  /// Runs the subject's code, with a budget of steps for a call that handles this many bytes.
  template <class Function>
  CallOutcome attempt(Bytes bytes, const Function& call) {
    return guard_.call(call_state_, step_budget(bytes), call);
  }
  /// The same, where the incidents count against the subject. False if the call was stopped.
  template <class Function>
  bool run(Bytes bytes, const Function& call) {
    return guard_.keep(attempt(bytes, call));
  }

 private:
  template <class Function>
  CallOutcome metered_call(const Event& event, Bytes bytes, const Function& call);
  /// Keeps the call's incidents, and says whether its result can be judged.
  template <class Function>
  bool make_call(const Event& event, Bytes bytes, const Function& call) {
    return guard_.keep(metered_call(event, bytes, call)) && !os_.lost_payload();
  }
  std::uint64_t step_budget(Bytes bytes) const;
  bool check_payload(const LiveBlock& block);
  bool check_place(BlockId name, Extent payload, Bytes alignment);
  void check_source(BlockId name, Extent payload);
  void check_zeroed(Extent payload);
  void check_null(const Call& call, Bytes request);
  void check_usable_size(const LiveBlock& block);
  bool refused_by_stopping(const CallOutcome& outcome) const;
  std::string name(BlockId block) const { return names_->name(block); }

  Subject& subject_;
  SimulatedOs& os_;
  const Specification& specification_;
  LiveSet& live_;
  Guard& guard_;
  Meter& meter_;
  CallState call_state_;
  Refusals refusals_;
  bool may_tell_usable_size_;
  const Trace* names_ = nullptr;
  std::uint64_t blocks_made_ = 0;
  bool released_ = false;
  bool exited_ = false;
  bool tells_usable_size_ = false;
  std::vector<Extent> garbage_;
};

/// One of the trace's own calls, as opposed to a question about the heap.
template <class Function>
CallOutcome Contract::metered_call(const Event& event, Bytes bytes, const Function& call) {
  const std::uint64_t before = meter_.steps;
  meter_.in_call = true;
  CallOutcome outcome = attempt(bytes, call);
  meter_.in_call = false;
  meter_.last_call_path = meter_.path;
  meter_.steps_in_calls += meter_.steps - before;
  refusals_.follow(event);
  return outcome;
}

}  // namespace heapvet
