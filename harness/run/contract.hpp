#pragma once

#include "harness/guard/guard.hpp"
#include "harness/program/live_set.hpp"
#include "harness/run/refusals.hpp"
#include "harness/subject/subject.hpp"

namespace heapvet {

/// Makes each kind of call on the subject, as a careful program would, and judges what can be seen
/// from outside. What is wrong goes to `guard.incidents`; what happened goes to the Event.
class Contract {
 public:
  Contract(Subject& subject, SimulatedOs& os, const Specification& specification, LiveSet& live)
      : subject_(subject),
        os_(os),
        specification_(specification),
        live_(live),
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

  /// The contract's rules that this subject is in a position to break.
  std::vector<const Rule*> rules() const;

  const Refusals& refusals() const { return refusals_; }
  bool released() const { return released_; }
  /// The subject exited, as its lab asks on a bad free; nothing can follow.
  bool exited() const { return exited_; }

  /// Runs the subject's code, with a budget of steps for a call that handles this many bytes.
  template <class Function>
  bool run(Bytes bytes, const Function& call) {
    return guard.run(step_budget(bytes), call);
  }

 private:
  template <class Function>
  bool make_call(const Event& event, Bytes bytes, const Function& call);
  std::uint64_t step_budget(Bytes bytes) const;
  bool check_payload(const LiveBlock& block);
  bool check_place(BlockId name, Extent payload, Bytes alignment);
  void check_source(BlockId name, Extent payload);
  void check_zeroed(Extent payload);
  void check_null(const Call& call, Bytes request);
  void check_usable_size(const LiveBlock& block);
  bool refused_by_stopping();
  std::string name(BlockId block) const { return names_->name(block); }

  Subject& subject_;
  SimulatedOs& os_;
  const Specification& specification_;
  LiveSet& live_;
  Refusals refusals_;
  bool may_tell_usable_size_;
  const Trace* names_ = nullptr;
  std::uint64_t blocks_made_ = 0;
  bool released_ = false;
  bool exited_ = false;
  bool tells_usable_size_ = false;
  std::vector<Extent> garbage_;
};

template <class Function>
bool Contract::make_call(const Event& event, Bytes bytes, const Function& call) {
  const std::uint64_t before = meter.steps;
  meter.path = 0;
  meter.in_call = true;
  const bool returned = run(bytes, call);
  meter.in_call = false;
  meter.last_call_path = meter.path;
  meter.steps_in_calls += meter.steps - before;
  refusals_.follow(event);
  return returned && !os_.lost_payload();
}

}  // namespace heapvet
