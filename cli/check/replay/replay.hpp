#pragma once

#include "cli/check/check.hpp"
#include "cli/check/play.hpp"

namespace heapvet {

/// Plays on the build that `check` judges this part by, and leaves that in `part.build`.
Plays play_on_target(Part& part, const std::vector<Trace>& traces);

/// Plays each file on the subject. With `keep_played` the report holds the traces, to show them.
Report replay(const CheckOptions& options, const std::vector<std::string>& files_or_folders,
              bool keep_played);

/// The report's one finding, if it has any, is the file's gravest with the smallest trace found.
Report shrink_file(const CheckOptions& options, const fs::path& file);

}  // namespace heapvet
