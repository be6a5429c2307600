#pragma once

#include <vector>

#include "base/files.hpp"
#include "harness/trace/trace.hpp"

namespace heapvet {

/// Reads trace text, a course's trace or script, or a fuzzer's input. Throws UserError.
Trace load_trace(const fs::path& file);

/// Whether only a guess says that it is a fuzzer's input, as any binary file can be read as one.
bool is_unmarked_binary(const fs::path& file);

/// The files themselves, and for a folder the files under it that are not hidden, in order.
std::vector<fs::path> trace_files(const std::vector<std::string>& files_or_folders);

}  // namespace heapvet
