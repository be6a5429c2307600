#pragma once

// Public interface: build on this header.

#include <functional>
#include <memory>
#include <vector>

#include "harness/guard/backtrace.hpp"
#include "harness/os/simulated_os.hpp"
#include "harness/program/live_set.hpp"
#include "harness/subject/subject.hpp"
#include "harness/subject/triggers.hpp"

namespace heapvet {

class Contract;
class Guard;
class Inspector;
struct Journal;
struct Meter;

/// A violation, placed in its trace and weighed by the specification.
struct Finding {
  Violation violation;
  Severity severity = Severity::Fault;
  std::optional<Trigger> trigger;  ///< The optional thing that made it a warning.
  std::size_t call = 0;            ///< The index of the call that showed it.
  Backtrace where{};               ///< Set if it was caught in the act.
  /// Its rule is fatal, but it lies in something that the other calls do not depend on: a corner of
  /// init, or the subject's own functions for showing its heap. So it is a bug by itself.
  bool isolated = false;

  bool ruins_heap() const { return violation.rule->fatal && !isolated; }
};

/// Plays traces on a subject and asks the judges after every call. Every engine uses it: the
/// search, the shrinker, libFuzzer, the properties and the exhaustive check.
///
///     Call -> Stances: may it be made? -> Contract: makes it -> Inspector -> Finding
///
/// A call that cannot be made is skipped, so any trace can be played. The judges record incidents,
/// and after each call the Runner gives them a severity (see severity.hpp). A fatal rule ends the
/// trace. Each trace starts from a reset subject and OS, in the same process.
class Runner {
 public:
  /// The subject takes its memory from `os`, which was built from `specification.os`.
  Runner(Subject& subject, SimulatedOs& os, Specification specification);
  ~Runner();

  /// From a fresh subject: at most one finding a rule, the gravest first, then the latest.
  const std::vector<Finding>& play(const Trace& trace);

  /// The same call by call. `step` returns false once the trace cannot go on.
  /// `names`, which must outlive the play, names the blocks in messages.
  void begin(const Trace* names = nullptr);
  bool step(const Call& call);
  const std::vector<Finding>& finish();

  /// Told of each call that reached the subject and kept the contract, the implied init too.
  std::function<void(const Event&)> observer;
  /// If set, every Runner records in it the trace that it is playing.
  static inline Journal* journal = nullptr;

  const Specification& specification() const { return specification_; }
  const Stances& stances() const { return stances_; }
  const SimulatedOs& os() const { return os_; }
  Meter& meter() const;  ///< The clock of the RunState that `os` was given.
  const LiveSet& live() const { return live_; }
  std::vector<LiveBlock> live_blocks() const { return live_.sorted(); }
  const HeapView* view() const;               ///< After the last call, if the subject shows one.
  bool reference_view(HeapView& view) const;  ///< The first model's that has one.

  /// Of the last step, even one that broke the contract.
  bool skipped() const { return skipped_; }
  Address last_result() const { return last_result_; }
  /// Since construction, the calls that reached the subject.
  std::uint64_t calls_made() const { return calls_made_; }

  /// What the subject's own checker, if it has one, says of the heap as it is.
  std::optional<bool> self_check();
  /// The rules that could have been broken in what was played.
  std::vector<const Rule*> rules_applied() const;

 private:
  enum class State { Fresh, Open, Closed, Ended };

  bool perform_plain(const Call& call);
  bool perform(const Call& call);
  bool perform_allocation(const Call& call);
  bool is_ready_for(const Call& call);
  bool perform_free(const Call& call);
  bool change_roots_or_links(const Call& call);
  void init(Setup setup);
  bool meet_trigger(Trigger trigger);
  void conclude(std::string_view call, Event& event);
  void weigh_incidents(std::string_view call);
  [[gnu::cold]] void turn_incidents_into_findings(std::string_view call);

  SimulatedOs& os_;
  Guard& guard_;
  Specification specification_;
  Stances stances_;
  LiveSet live_;
  std::unique_ptr<Contract> contract_;
  std::unique_ptr<Inspector> inspector_;

  Trace unnamed_;
  const Trace* names_ = &unnamed_;
  State state_ = State::Ended;
  std::size_t steps_ = 0;
  std::optional<Trigger> excuse_;  ///< The latest optional trigger of this trace.
  bool skipped_ = false;
  Address last_result_ = 0;
  std::uint64_t calls_made_ = 0;
  std::vector<Finding> findings_;
};

}  // namespace heapvet
