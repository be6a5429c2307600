#pragma once

#include "checker/verdict/report.hpp"

namespace heapvet {

/// The text of a C file that shows the finding without heapvet. It is to be saved as `file`, beside
/// the folder `support`, which write_support fills. Its build line goes to the folder of `file`, if
/// that has one. Throws UserError.
std::string reproducer_source(const Build& build, const ReportedFinding& finding,
                              const fs::path& file, const fs::path& support);

/// The C that follows a reproducer's opening comment: its setting, and a main() that makes the
/// finding's calls through kit/reproducer.h. Throws UserError if the trace cannot be played.
std::string reproducer_program(const Build& build, const ReportedFinding& finding);

/// Fills `folder` with all that a reproducer needs to build without heapvet: the kit, the lab's
/// adapter and stand-ins, a copy of the submission, and `build.sh REPRODUCER [MAIN_FILE]`.
void write_support(const Build& build, const fs::path& folder);

/// Whether build.sh compiles the user's own file, as it is by then, rather than the saved copy.
/// It cannot if that file came from an archive, or had to be adapted.
bool builds_original(const SourceFile& source);

/// Where write_support puts the copy, relative to its folder.
fs::path saved_copy(const Build& build, const SourceFile& source);

}  // namespace heapvet
