#pragma once

#include <sys/types.h>

#include "host/sandbox/process.hpp"

namespace heapvet {

/// The unprivileged user that a confined process becomes when heapvet runs as root.
///
/// That user cannot enter /root or a private temporary folder. Under Landlock, which alone then
/// decides what can be opened, it keeps the one capability that passes over file modes. Without
/// Landlock the modes are all there is, so the folders are lent to it and it keeps no capability.
class Guest : boost::noncopyable {
 public:
  explicit Guest(const Confinement& confinement);
  /// Gives what the guest wrote to the owner of the folder that it is in.
  ~Guest();

  /// Drops the calling process's privileges. Safe between fork and exec.
  bool become() const noexcept;

  /// Why root's privileges cannot all be dropped here, if they cannot.
  static std::optional<std::string> shortcoming();

 private:
  struct Loan {
    fs::path path;
    uid_t user;
    gid_t group;
  };

  uid_t id_ = 0;  ///< User and group. 0: we are not root, or cannot change.
  std::uint32_t kept_capabilities_ = 0;
  std::vector<Loan> loans_;
};

}  // namespace heapvet
