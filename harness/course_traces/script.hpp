#pragma once

#include <optional>
#include <string_view>

#include "harness/trace/trace.hpp"

namespace heapvet {

/// A script of `a = allocate 100` and `free a`, in which a freed name keeps its address. Older
/// ones say `malloc`, like heapvet's own text; such a text counts as a script only if it frees a
/// name again after its address may have been reused.
std::optional<Trace> parse_course_script(std::string_view text);

}  // namespace heapvet
