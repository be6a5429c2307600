#pragma once

#include "checker/verdict/report.hpp"

namespace heapvet {

// The results of one submission, as each grading platform reads them.
std::string gradescope_results(const Report& report);
std::string autolab_results(const Report& report);
std::string prairielearn_results(const Report& report);
std::string classroom_results(const Report& report);

}  // namespace heapvet
