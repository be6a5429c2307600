#pragma once

#include "fuzz/description.hpp"
#include "props/program.hpp"

namespace heapvet {

/// Inside a Boost test case: no sequence of calls drawn from the mix breaks a rule. A failing one
/// is saved as a trace in $HEAPVET_OUT, by default the current folder.
void check_property(const Description& description, Mix mix);

}  // namespace heapvet
