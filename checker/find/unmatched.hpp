#pragma once

#include "checker/find/choose.hpp"

namespace heapvet {

/// Throws the UserError that says why none of `labs` matches. `given` is the one that the user
/// named, or null.
[[noreturn]] void refuse_unmatched(const Submission& submission,
                                   const std::vector<std::shared_ptr<const Lab>>& labs,
                                   const std::vector<ChosenPart>& files,
                                   const std::shared_ptr<const Lab>& given);

}  // namespace heapvet
