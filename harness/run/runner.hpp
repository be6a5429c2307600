#pragma once

#include <functional>
#include <memory>
#include <vector>

#include "harness/os/simulated_os.hpp"
#include "harness/run/specification.hpp"
#include "harness/run/subject.hpp"

namespace heapvet {

/// A violation, placed in its trace and weighed by the specification.
struct Finding {
  Violation violation;
  Severity severity = Severity::Fault;
  std::optional<Trigger> trigger;  ///< The optional thing that made it a warning.
  std::size_t call = 0;            ///< The index of the call that showed it.
};

struct LiveBlock {
  BlockId name = kNull;
  Extent payload;
};

/// Plays traces on a subject and asks the judges after every call.
class Runner {
 public:
  /// The subject takes its memory from `os`, which was built from `specification.os`.
  Runner(Subject& subject, SimulatedOs& os, Specification specification);
  ~Runner();

  /// From a fresh subject: at most one finding a rule, the gravest first.
  const std::vector<Finding>& play(const Trace& trace);

  /// The same call by call. `step` returns false once the trace cannot go on.
  void begin();
  bool step(const Call& call);
  const std::vector<Finding>& finish();

  /// Told of each call that reached the subject and kept the contract, the implied init too.
  std::function<void(const Event&)> observer;

  const Specification& specification() const;
  std::vector<LiveBlock> live_blocks() const;  ///< In address order.
  const HeapView* view() const;                ///< After the last call, if the subject shows one.
  bool reference_view(HeapView& view) const;   ///< The first model's that has one.
};

}  // namespace heapvet
