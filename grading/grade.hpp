#pragma once

#include "checker/check.hpp"

namespace heapvet {

struct GradeOptions {
  std::string download;
  std::string out;
  std::string shard;
  std::string format = "text";
  std::uint64_t jobs = 0;
  bool force = false;
  CheckOptions check;
};

/// Grades what is new or has changed in a class, writes the tables, and prints a summary.
/// Returns the exit status. Throws UserError.
int grade_class(GradeOptions options);

}  // namespace heapvet
