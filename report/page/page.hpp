#pragma once

#include <string>
#include <string_view>

#include "checker/verdict/report.hpp"

namespace heapvet {

// Both give one self-contained page. What is named `html` must be escaped already.

/// The `html` format. `marks_html` goes under the verdict.
std::string html_report(const Report& report, std::string_view marks_html);

/// A page without scripts, in the same style.
std::string html_page(std::string_view title, std::string_view body_html);

}  // namespace heapvet
