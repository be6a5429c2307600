#pragma once

#include "checker/build/tree.hpp"
#include "checker/syntax/outline.hpp"

namespace heapvet {

/// What the compiler will see of one of the student's files.
struct Preprocessed {
  Outline outline;  ///< Of the student's own lines.
  Words names;      ///< The identifiers and macros of those lines and of the stand-in headers.
};

/// Reads the output of `-E -dD`. Throws UserError if the screening refuses it.
Preprocessed read_preprocessed(const std::string& text, const BuildTree& tree);

}  // namespace heapvet
