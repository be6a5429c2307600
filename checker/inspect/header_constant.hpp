#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "checker/find/submission.hpp"

namespace heapvet {

/// Whether a lab's `from` is for header_constant, rather than for the compiler.
bool names_a_header(const std::string& expression);

/// For an expression such as "config.h|memlib.h:ALIGNMENT": the number that the first of those
/// headers in the submission to define the macro gives it. A course's driver includes such a
/// header, and the main file need not. Nothing if there is no such header, or its definitions
/// disagree or are more than a number.
std::optional<std::int64_t> header_constant(Submission& submission, const SubmittedFile& main,
                                            const std::string& expression);

}  // namespace heapvet
