#pragma once

#include <optional>

#include "checker/find/choose.hpp"

// For an interface that is spread over the files of one folder.

namespace heapvet {

/// Each file, with the facts of the other library sources in its folder.
std::vector<ChosenPart> with_neighbours(const std::vector<ChosenPart>& files);

/// A main file that has all that the lab needs may still leave realloc to the file beside it.
void join_neighbours(Submission& submission, const Lab& lab, ChosenPart& chosen);

/// The part without one of the files beside it, unless the lab cannot do without that file.
std::optional<ChosenPart> without_neighbour(Submission& submission, const Lab& lab,
                                            const ChosenPart& chosen, const SubmittedFile& file);

}  // namespace heapvet
