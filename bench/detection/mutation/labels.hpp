#pragma once

#include <map>
#include <string>

namespace heapvet {

/// "equivalent", "legal" or "missed", by a mutant's id.
using Labels = std::map<std::string, std::string>;

/// From bench/detection/survivors.toml. Throws UserError.
Labels read_labels();

}  // namespace heapvet
