// Plays traces and counts each call's steps, and the peaks of live and held bytes.

#include <fmt/core.h>

#include <algorithm>

#include "harness/workloads/plain_calls.hpp"
#include "host/driver/jobs/jobs.hpp"

namespace heapvet {
namespace {

constexpr std::uint64_t kMostStepsInATrace = 400'000'000;

/// Shows no heap and has no checker, so that the Runner spends nothing on either.
class OpaqueSubject final : public Subject {
 public:
  explicit OpaqueSubject(Subject& subject) : subject_(subject) {}

  void reset() override { subject_.reset(); }
  std::optional<Bytes> init(const Setup& setup) override { return subject_.init(setup); }
  void* malloc(std::size_t size) override { return subject_.malloc(size); }
  bool free(void* payload) override { return subject_.free(payload); }
  void* realloc(void* payload, std::size_t size) override {
    return subject_.realloc(payload, size);
  }
  void* calloc(std::size_t count, std::size_t size) override {
    return subject_.calloc(count, size);
  }
  void* aligned(std::size_t alignment, std::size_t size) override {
    return subject_.aligned(alignment, size);
  }

 private:
  Subject& subject_;
};

/// Plays one trace, and reads the Meter after each call. It stops at the first call that is not
/// served.
class StepCounter {
 public:
  explicit StepCounter(Runner& runner) : runner_(runner) {}

  CountedPlay play(const Trace& trace) {
    runner_.observer = [this](const Event& event) { observe(event); };
    runner_.begin();
    first_step_ = last_step_ = meter_.steps_in_calls;
    for (const Call& call : trace.calls) {
      if (!count(call)) break;
    }
    const std::vector<Finding>& findings = runner_.finish();
    if (ended_early_ && !findings.empty()) failure_ = findings[0].violation.message;

    // An arena is as long as it was told to be, and a global array is not held at all.
    const bool by_reach = runner_.specification().fixed_arena || peak_held_ < live_.peak();
    return {steps_, live_.peak(), by_reach ? highest_ - std::min(lowest_, highest_) : peak_held_,
            failure_};
  }

 private:
  void observe(const Event& event) {
    // The Runner may call init within the first step, and that is no part of the call.
    if (event.kind == Event::Kind::Init) last_step_ = meter_.steps_in_calls;
    peak_held_ = std::max(peak_held_, runner_.os().held());
  }

  bool count(const Call& call) {
    ended_early_ = !runner_.step(call);
    if (ended_early_) return fail("it could not go on");
    if (call.op == Op::Init) return true;
    if (runner_.skipped()) return fail(fmt::format("it offers no such {}", name_of(call.op)));
    if (assigns(call.op)) {
      const Address payload = runner_.last_result();
      if (payload == 0) return fail(fmt::format("it refused {} bytes", requested_bytes(call)));
      lowest_ = std::min(lowest_, payload);
      highest_ = std::max(highest_, payload + requested_bytes(call));
    }
    live_.apply(call);
    steps_.push_back(meter_.steps_in_calls - std::exchange(last_step_, meter_.steps_in_calls));
    return last_step_ - first_step_ < kMostStepsInATrace || fail("it took too many steps");
  }

  bool fail(std::string why) {
    failure_ = std::move(why);
    return false;
  }

  Runner& runner_;
  const Meter& meter_ = runner_.meter();
  std::vector<std::uint64_t> steps_;
  std::uint64_t first_step_ = 0;
  std::uint64_t last_step_ = 0;
  LiveBytes live_;
  Bytes peak_held_ = 0;
  Address lowest_ = ~Address{0};
  Address highest_ = 0;
  bool ended_early_ = false;
  std::string failure_;
};

}  // namespace

StepsJob::Answer perform(Loaded& loaded, const StepsJob& job) {
  Specification specification = loaded.runner.specification();
  specification.models.clear();
  if (job.default_setup) specification.setups = {Setup{}};
  OpaqueSubject subject(loaded.subject);
  Runner runner(subject, loaded.os, specification);

  StepsJob::Answer plays;
  for (const Trace& trace : job.traces) plays.push_back(StepCounter(runner).play(trace));
  return plays;
}

}  // namespace heapvet
