#pragma once

#include "checker/check.hpp"

namespace heapvet {

// The results of one submission, as each grading platform reads them.
std::string gradescope_results(const Report& report);
std::string autolab_results(const Report& report);
std::string prairielearn_results(const Report& report);
std::string classroom_results(const Report& report);

/// Writes the zip for Gradescope, and says what to do with it. Returns the exit status.
int write_autograder(const CheckOptions& options, fs::path out);

}  // namespace heapvet
