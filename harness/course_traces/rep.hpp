#pragma once

#include <optional>
#include <string_view>

#include "harness/trace/trace.hpp"

namespace heapvet {

/// The malloc lab's format: four integers, then `a ID SIZE`, `r ID SIZE` and `f ID`. The counts in
/// the header are often wrong, so every line is played. Nothing if the text starts otherwise.
std::optional<Trace> parse_rep(std::string_view text);

}  // namespace heapvet
