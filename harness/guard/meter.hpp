#pragma once

// `Meter` is in work.hpp, and the default run's `meter` is in guard.hpp.
#include "harness/guard/guard.hpp"
