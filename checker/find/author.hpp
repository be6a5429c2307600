#pragma once

#include "checker/find/submission.hpp"

namespace heapvet {

/// What a submission's own build files say of how its main file is compiled.
struct AuthorBuild {
  fs::path file;                     ///< The one that was read; empty if there is none.
  std::vector<std::string> defines;  ///< Each as -DNAME or -DNAME=VALUE.
  std::string optimisation;          ///< Such as -O2; empty if it does not say.
  unsigned bits = 0;                 ///< 32 or 64; 0 if it does not say.
  bool clang = false;
};

/// Reads the nearest Makefile, compile_commands.json or CMakeLists.txt, in the main file's folder
/// or above it. They are read as text, and nothing in them is run.
AuthorBuild author_build(Submission& submission, const SubmittedFile& main);

/// The command with which a plain `make` would compile `source`, as far as the text tells.
std::string command_in_makefile(const std::string& text, const fs::path& source);

}  // namespace heapvet
