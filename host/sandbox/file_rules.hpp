#pragma once

#include "host/sandbox/descriptor.hpp"
#include "host/sandbox/process.hpp"

namespace heapvet {

bool has_landlock();

/// The files that a confined process may open, as a Landlock ruleset. Without Landlock, any.
class FileRules {
 public:
  FileRules(const Confinement& confinement, const fs::path& program);

  /// Binds the calling process. Safe between fork and exec.
  bool enforce() const noexcept;

 private:
  void allow(const char* path, std::uint64_t rights) const noexcept;

  Descriptor ruleset_;
  std::uint64_t known_rights_ = 0;
};

}  // namespace heapvet
