#pragma once

#include <string>
#include <vector>

namespace heapvet {

inline const std::vector<std::string> kListKinds = {"variants", "labs", "rules", "workloads"};

/// `heapvet list`, as "text" or "json". `only` is one of those kinds, or empty for all.
void print_listing(const std::string& only, const std::string& format);

}  // namespace heapvet
