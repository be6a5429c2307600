#include <fmt/core.h>

#include <cmath>
#include <cstring>

#include "base/stopwatch.hpp"
#include "harness/workloads/plain_calls.hpp"
#include "host/preload/trial/feed.hpp"
#include "host/preload/trial/heap_sampler.hpp"

namespace heapvet {
namespace {

/// Finds the longest call. CPU time is too dear to read around each, so it reads the wall clock,
/// and after a long call takes off the time that the thread has spent waiting for a processor.
class WorstCall {
 public:
  void start() { start_ = wall_seconds(); }

  void stop() {
    constexpr double kLong = 20e-6;
    double seconds = wall_seconds() - start_;
    if (seconds > std::max(kLong, worst_)) {
      const double waited_before = waited_;
      settle();
      seconds -= waited_ - waited_before;
    }
    worst_ = std::max(worst_, seconds);
  }

  /// Forgets the waiting so far.
  void settle() {
    const double used = thread_seconds();
    waited_ = wall_seconds() - used;
  }

  double nanoseconds() const { return std::round(worst_ * 1e9); }

 private:
  double wall_seconds() const { return clock_.seconds(); }

  Stopwatch clock_;
  double start_ = 0;
  double waited_ = 0;
  double worst_ = 0;
};

/// The untimed pass over a workload. It samples the heap's size, notes the slowest call, and marks
/// each payload, so that an allocator which corrupts memory gets no figures.
class SurveyPass {
 public:
  explicit SurveyPass(NativeSubject& native) : native_(native), sampler_(native) {
    native.live_payloads = [this] {
      std::vector<Extent> live = payloads_;
      std::erase(live, Extent{});
      std::ranges::sort(live, {}, &Extent::start);
      return live;
    };
  }

  /// False if the call was refused.
  bool play(const Call& call) {
    if (call.block >= payloads_.size()) payloads_.resize(2 * std::size_t{call.block} + 1);
    Extent& payload = payloads_[call.block];
    const auto mark = static_cast<unsigned char>(call.block % 61 + 0x80);
    if (payload.size > 0) verify(payload, mark);

    worst_.start();
    if (call.op == Op::Free) {
      native_.subject().free(pointer_to(std::exchange(payload, {}).start));
    } else {
      payload = {address_of(native_.assign(call, payload)), requested_bytes(call)};
    }
    worst_.stop();

    if (call.op != Op::Free) {
      if (payload.start == 0) return false;
      std::memset(pointer_to(payload.start), mark, marked_bytes(payload));
    }
    live_.apply(call);
    if (sampler_.after_call(payload, live_.now())) worst_.settle();
    return true;
  }

  /// Once it has stopped filling whole payloads, it does not start again.
  void begin_batch(bool fills) {
    fills_ = fills;
    worst_.settle();
  }

  void report(Figures& figures) {
    sampler_.report(figures);
    figures["worst_call_ns"] = worst_.nanoseconds();
  }

 private:
  std::size_t marked_bytes(Extent payload) const {
    return static_cast<std::size_t>(fills_ ? payload.size : std::min<Bytes>(payload.size, 8));
  }

  void verify(Extent payload, unsigned char mark) const {
    const auto* bytes = pointer_to<const unsigned char>(payload.start);
    // They are all the mark if the first is, and each is the same as the next.
    if (bytes[0] == mark && std::memcmp(bytes, bytes + 1, marked_bytes(payload) - 1) == 0) return;
    give_up(fmt::format("changed a live payload of {} bytes", payload.size));
  }

  NativeSubject& native_;
  HeapSampler sampler_;
  bool fills_ = false;
  WorstCall worst_;
  LiveBytes live_;
  std::vector<Extent> payloads_;
};

}  // namespace

TrialResult survey_calls(NativeSubject& native, const TrialRequest& request) {
  const Workload* workload = workload_named(request.workload);
  const bool fills = workload != nullptr && workload->fills_blocks;
  SurveyPass survey(native);
  TrialResult result;
  feed_calls(request, result, [&](std::span<const Call> calls) {
    // Filling costs far more than the calls, and further rounds only repeat the first.
    survey.begin_batch(fills &&
                       (request.size.rounds == 1 || result.calls < 2 * CallStream::kBatch));
    for (const Call& call : calls) {
      if (stop_asked != 0) return;
      if (!survey.play(call)) return note_exhaustion(result, call);
      ++result.calls;
    }
  });
  survey.report(result.figures);
  return result;
}

}  // namespace heapvet
