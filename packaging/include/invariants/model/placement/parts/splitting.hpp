#pragma once

// The path of this header in release 1.0.
#include "invariants/model/placement/splitting.hpp"
