#pragma once

#include <linux/filter.h>

#include <vector>

namespace heapvet {

bool has_seccomp();

/// The system calls that a confined process may make, as a seccomp filter. Others fail with
/// ENOSYS, which libraries take as a cue to try an older way.
class CallFilter {
 public:
  explicit CallFilter(bool may_spawn);

  /// Binds the calling process and replaces it with the program; returns only on failure.
  /// Safe between fork and exec.
  void execute(const char* program, char* const* arguments, char* const* environment) noexcept;

 private:
  std::vector<sock_filter> code_;
};

}  // namespace heapvet
