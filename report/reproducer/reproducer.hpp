#pragma once

#include "checker/verdict/report.hpp"

namespace heapvet {

/// The text of a C file that shows the finding without heapvet. It is to be saved as `file`, beside
/// the folder `support`, which write_support fills. Its build line goes to the folder of `file`, if
/// that has one. Throws UserError.
std::string reproducer_source(const Build& build, const ReportedFinding& finding,
                              const fs::path& file, const fs::path& support);

}  // namespace heapvet
