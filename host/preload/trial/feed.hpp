#pragma once

#include <csignal>

#include "host/preload/native/native.hpp"

namespace heapvet {

/// Set at the cut-off or by Ctrl-C. A pass looks at it before each call.
extern volatile std::sig_atomic_t stop_asked;

/// Gives a pass the request's calls, until they end or the pass leaves one out of `result.calls`.
/// Then says in `result` how it ended, unless the pass has.
///
/// The time and the cut-off start afresh once a workload has built its heap. Otherwise a slow
/// subject would be rated on that opening alone, and a quick one on the rounds.
void feed_calls(const TrialRequest& request, TrialResult& result,
                const std::function<void(std::span<const Call>)>& pass);

void note_exhaustion(TrialResult& result, const Call& refused);

double thread_seconds();

/// Plays the calls with nothing between them, and counts the thread's CPU time.
TrialResult time_calls(NativeSubject& native, const TrialRequest& request);

/// Plays them for every other measure, and checks the payloads.
TrialResult survey_calls(NativeSubject& native, const TrialRequest& request);

}  // namespace heapvet
