#pragma once

#include "checker/check.hpp"

namespace heapvet {

/// Writes the zip for Gradescope, and says what to do with it. Returns the exit status.
int write_autograder(const CheckOptions& options, fs::path out);

}  // namespace heapvet
