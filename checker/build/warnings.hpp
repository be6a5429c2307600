#pragma once

#include "checker/build/prepare.hpp"

// What the compiler's warnings tell of a submission.
namespace heapvet {

bool warns_of_cut_pointers(const std::string& warnings);

/// From Clang's warnings about these sources.
std::vector<MissingReturn> missing_returns_in(const std::string& warnings,
                                              const std::vector<SourceFile>& sources);

}  // namespace heapvet
