#pragma once

#include "checker/verdict/report.hpp"

namespace heapvet {

/// JUnit XML, with a test case for each rule that was applied.
std::string junit_report(const Report& report);

}  // namespace heapvet
