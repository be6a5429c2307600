#pragma once

#include "host/preload/native/native.hpp"

namespace heapvet {

/// Plays the calls with nothing between them, and counts the thread's CPU time.
TrialResult time_calls(NativeSubject& native, const TrialRequest& request);

/// Plays them for every other measure, and checks the payloads.
TrialResult survey_calls(NativeSubject& native, const TrialRequest& request);

}  // namespace heapvet
