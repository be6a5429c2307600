#pragma once

#include "cli/check/report.hpp"
#include "cli/error.hpp"

namespace heapvet {

// Shared by the commands that judge one subject.

inline constexpr const char* kSubjectHelp = "A variant's name, or a source file, folder or archive";
inline constexpr const char* kLabHelp = "A lab's name or file (default: detected)";

inline ExitStatus status_of(const Report& report) {
  if (report.verdict == Verdict::NotChecked) return kNotChecked;
  return report.verdict == Verdict::Fail ? kFailed : kPassed;
}

}  // namespace heapvet
