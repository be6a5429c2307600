#pragma once

#include "preload/native/native.hpp"

namespace heapvet {

/// Plays the calls with nothing between them, and counts the thread's CPU time.
MeterResult time_calls(NativeSubject& native, const MeterRequest& request);

/// Plays them for every other measure, and checks the payloads.
MeterResult survey_calls(NativeSubject& native, const MeterRequest& request);

}  // namespace heapvet
