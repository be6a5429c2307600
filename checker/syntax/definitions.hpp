#pragma once

#include "checker/syntax/outline.hpp"

namespace heapvet {

/// Adds what the code defines. It holds no directives, and need not compile.
void find_definitions(const std::vector<Token>& code, Outline& outline);

}  // namespace heapvet
