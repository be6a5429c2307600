#pragma once

#include <string>
#include <vector>
#include "base/files.hpp"

namespace heapvet {

/// Saves a real program's calls as traces, in the file or folder `out`. Returns its exit status.
int record_program(const std::vector<std::string>& program, const fs::path& out);

}  // namespace heapvet
