#pragma once

#include "checker/build/prepare.hpp"

namespace heapvet {

/// Fills `folder` with all that a reproducer needs to build without heapvet: the kit, the lab's
/// adapter and stand-ins, a copy of the submission, and `build.sh REPRODUCER [MAIN_FILE]`.
void write_support(const Build& build, const fs::path& folder);

/// Whether build.sh compiles the user's own file, as it is by then, rather than the saved copy.
/// It cannot if that file came from an archive, or had to be adapted.
bool builds_original(const SourceFile& source);

/// Where write_support puts the copy, relative to its folder.
fs::path saved_copy(const Build& build, const SourceFile& source);

}  // namespace heapvet
