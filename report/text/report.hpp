#pragma once

#include "checker/verdict/report.hpp"

namespace heapvet {

/// The report for people.
std::string text_report(const Report& report, bool colour);

}  // namespace heapvet
