#pragma once

#include "checker/syntax/outline.hpp"

namespace heapvet {

/// Whether the function body between these braces is a placeholder, as a handout has.
bool is_stub(const std::vector<Token>& code, std::size_t open, std::size_t close,
             const std::vector<Words>& parameters);

}  // namespace heapvet
