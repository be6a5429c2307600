#pragma once

#include "checker/check.hpp"

namespace heapvet {

/// Plays each file on the subject. With `keep_played` the report holds the traces, to show them.
Report replay(const CheckOptions& options, const std::vector<std::string>& files_or_folders,
              bool keep_played);

/// The report's one finding, if it has any, is the file's gravest with the smallest trace found.
Report shrink_file(const CheckOptions& options, const fs::path& file);

}  // namespace heapvet
