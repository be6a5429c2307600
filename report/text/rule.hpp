#pragma once

#include <string>

namespace heapvet {

/// What a rule means and what usually causes it. Throws UserError, suggesting similar names.
std::string explain_rule(const std::string& typed);

}  // namespace heapvet
