#pragma once

#include <optional>
#include <string_view>

#include "harness/trace/trace.hpp"

namespace heapvet {

/// Reads a course's own trace: a CS:APP `.rep` file or an `a = allocate 100` script, as UTF-8 with
/// LF line ends. Gives nothing if the text is neither. Throws TraceError, naming the line.
std::optional<Trace> parse_course_trace(std::string_view text);

}  // namespace heapvet
