#include "host/preload/trial/feed.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/time.h>

#include <cmath>
#include <ctime>

#include "harness/workloads/plain_calls.hpp"

namespace heapvet {

volatile std::sig_atomic_t stop_asked = 0;

namespace {

constexpr time_t kHangSeconds = 2;
constexpr double kLeastOpeningSeconds = 3;
volatile std::sig_atomic_t interrupt_seen = 0;

void on_trial_signal(int signal) {
  if (signal == SIGINT) interrupt_seen = 1;
  if (signal == SIGPROF && stop_asked != 0) give_up("hung: a call did not return");
  stop_asked = 1;
}

/// The timer fires at the cut-off, and again if the call in progress then does not return.
void set_cut_off(double seconds) {
  itimerval timer = {};
  if (seconds > 0) {
    timer.it_interval.tv_sec = kHangSeconds;
    timer.it_value.tv_sec = static_cast<time_t>(seconds);
    timer.it_value.tv_usec = std::max(static_cast<suseconds_t>(std::fmod(seconds, 1) * 1e6), 1L);
  }
  setitimer(ITIMER_PROF, &timer, nullptr);
}

/// Without stdio, whose buffer would come from the heap under measurement.
void stream_calls_file(const std::string& path, const CallConsumer& consumer) {
  const int file = open(path.c_str(), O_RDONLY | O_CLOEXEC);
  std::vector<Call> batch(CallStream::kBatch);
  for (bool wanted = true; wanted;) {
    const ssize_t bytes = read(file, batch.data(), batch.size() * sizeof(Call));
    if (bytes < 0) give_up("the calls could not be read");
    wanted = bytes > 0 && consumer({batch.data(), static_cast<std::size_t>(bytes) / sizeof(Call)});
  }
  close(file);
}

}  // namespace

double thread_seconds() {
  timespec now = {};
  clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
  return static_cast<double>(now.tv_sec) + static_cast<double>(now.tv_nsec) / 1e9;
}

void note_exhaustion(TrialResult& result, const Call& refused) {
  result.ending = Ending::Exhausted;
  result.detail = fmt::format("exhausted: call {} was refused {} bytes", result.calls + 1,
                              requested_bytes(refused));
}

void feed_calls(const TrialRequest& request, TrialResult& result,
                const std::function<void(std::span<const Call>)>& pass) {
  std::signal(SIGPROF, on_trial_signal);
  std::signal(SIGINT, on_trial_signal);
  const Workload* workload = workload_named(request.workload);
  const std::uint64_t opening =
      workload != nullptr ? workload->opening_calls_per_item * request.size.items : 0;
  const bool limits_opening = opening > 0 && request.cut_off > 0;
  set_cut_off(limits_opening ? std::max(request.cut_off, kLeastOpeningSeconds) : request.cut_off);

  bool stopped = false;
  const auto play = [&](std::span<const Call> calls) {
    const std::uint64_t expected = result.calls + calls.size();
    pass(calls);
    stopped = result.calls != expected;
    return !stopped;
  };
  const CallConsumer consumer = [&](std::span<const Call> calls) {
    if (access(request.stop_file.c_str(), F_OK) == 0) on_trial_signal(SIGINT);
    if (result.calls >= opening || opening - result.calls > calls.size()) return play(calls);
    const auto last_of_opening = static_cast<std::size_t>(opening - result.calls);
    if (!play(calls.first(last_of_opening))) return false;
    if (stop_asked == 0) {
      result.timed_calls = 0;
      result.seconds = 0;
      set_cut_off(request.cut_off);
    }
    return play(calls.subspan(last_of_opening));
  };
  WorkloadAnswer answer;
  if (workload != nullptr) {
    answer = stream_workload(*workload, request.size, consumer);
  } else {
    stream_calls_file(request.calls_file, consumer);
  }
  set_cut_off(0);

  if (stopped && result.ending == Ending::Finished) {
    result.ending = interrupt_seen != 0 ? Ending::Interrupted : Ending::CutOff;
    if (result.calls < opening) result.detail = "cut off while still building its heap";
  }
  if (answer) {
    result.detail = fmt::format("A({}, {}) = {}, by {} allocations", request.size.n, request.size.m,
                                *answer, result.calls / 2 / request.size.rounds);
  }
}

}  // namespace heapvet
