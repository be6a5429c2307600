#pragma once

namespace heapvet {

/// Prints what the Runner spends on a call with few live blocks, and with ten times as many.
void print_scaling();

}  // namespace heapvet
