#include "host/sandbox/guest.hpp"

#include <linux/capability.h>
#include <linux/securebits.h>
#include <sys/prctl.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <unistd.h>

#include <array>
#include <bit>
#include <cerrno>
#include <fstream>

#include "host/sandbox/file_rules.hpp"

namespace heapvet {
namespace {

// The range that distributions leave to transient users. An id for each heapvet process keeps
// students who are graded at the same time apart, even without Landlock.
constexpr uid_t kFirstGuestId = 61184;
constexpr uid_t kGuestIds = 4096;

using CapabilitySets = std::array<__user_cap_data_struct, 2>;

bool holds_capabilities(std::uint32_t wanted) {
  __user_cap_header_struct header = {_LINUX_CAPABILITY_VERSION_3, 0};
  CapabilitySets sets = {};
  return syscall(SYS_capget, &header, sets.data()) == 0 && (sets[0].effective & wanted) == wanted;
}

bool id_is_mapped(const char* map_file, uid_t id) {
  std::ifstream map(map_file);
  if (!map) return true;
  for (std::uint64_t first = 0, outside = 0, count = 0; map >> first >> outside >> count;) {
    if (id >= first && id - first < count) return true;
  }
  return false;
}

uid_t guest_id() {
  const uid_t id = kFirstGuestId + static_cast<uid_t>(getpid()) % kGuestIds;
  const bool possible =
      geteuid() == 0 && id_is_mapped("/proc/self/uid_map", id) &&
      id_is_mapped("/proc/self/gid_map", id) &&
      holds_capabilities(1U << CAP_SETUID | 1U << CAP_SETGID | 1U << CAP_SETPCAP | 1U << CAP_CHOWN |
                         1U << CAP_KILL | 1U << CAP_DAC_OVERRIDE);
  return possible ? id : 0;
}

/// Whether every folder above `path` lets anybody through.
bool way_is_open(const fs::path& path) {
  std::error_code error;
  for (fs::path folder = fs::weakly_canonical(path, error); folder.has_relative_path();) {
    folder = folder.parent_path();
    const fs::perms mode = fs::status(folder, error).permissions();
    if ((mode & fs::perms::others_exec) == fs::perms::none) return false;
  }
  return true;
}

bool installation_is_open() { return way_is_open(libexec_dir() / "driver"); }

/// The WorkFolder that holds `path`, if one does.
std::optional<fs::path> work_folder_of(const fs::path& path) {
  std::error_code error;
  for (fs::path at = fs::absolute(path); at.has_relative_path(); at = at.parent_path()) {
    const std::string name = at.filename();
    if (name.starts_with("heapvet-") && name.size() == std::string_view("heapvet-XXXXXX").size() &&
        fs::equivalent(at.parent_path(), fs::temp_directory_path(), error)) {
      return at;
    }
  }
  return std::nullopt;
}

void change_owner(const fs::path& top, uid_t from, uid_t user, gid_t group) {
  const auto change = [&](const fs::path& path) {
    struct stat status = {};
    if (lstat(path.c_str(), &status) != 0 || status.st_uid != from) return;
    std::ignore = lchown(path.c_str(), user, group);
  };
  change(top);
  std::error_code error;
  for (fs::recursive_directory_iterator at(top, error), end; at != end; at.increment(error)) {
    change(at->path());
  }
}

}  // namespace

Guest::Guest(const Confinement& confinement) : id_(guest_id()) {
  if (id_ == 0) {
    if (geteuid() == 0 && has_landlock() && holds_capabilities(1U << CAP_DAC_OVERRIDE)) {
      kept_capabilities_ = 1U << CAP_DAC_OVERRIDE;
    }
    return;
  }
  for (const fs::path& path : confinement.writable) {
    struct stat status = {};
    if (work_folder_of(path) || stat(path.c_str(), &status) != 0) continue;
    loans_.push_back({path, status.st_uid, status.st_gid});
  }
  if (has_landlock()) {
    kept_capabilities_ = 1U << CAP_DAC_OVERRIDE;
    return;
  }

  bool reachable = installation_is_open();
  for (const auto* paths : {&confinement.readable, &confinement.writable}) {
    for (const fs::path& path : *paths) {
      const std::optional<fs::path> work = work_folder_of(path);
      if (work) change_owner(*work, 0, id_, id_);
      reachable = reachable && way_is_open(work.value_or(path));
    }
  }
  for (const Loan& loan : loans_) change_owner(loan.path, loan.user, id_, id_);
  if (reachable) return;
  const bool may_search = holds_capabilities(1U << CAP_DAC_READ_SEARCH);
  kept_capabilities_ = 1U << (may_search ? CAP_DAC_READ_SEARCH : CAP_DAC_OVERRIDE);
}

Guest::~Guest() {
  for (const Loan& loan : loans_) change_owner(loan.path, id_, loan.user, loan.group);
}

// Raw calls: libc's would signal threads that the fork left behind.
bool Guest::become() const noexcept {
  if (id_ != 0) {
    // Without this bit, access() would answer as if no capability were held.
    if (prctl(PR_SET_SECUREBITS, SECBIT_NO_SETUID_FIXUP, 0, 0, 0) != 0) return false;
    if (syscall(SYS_setgroups, 0, nullptr) != 0 && errno != EPERM) return false;
    if (syscall(SYS_setresgid, id_, id_, id_) != 0) return false;
    if (syscall(SYS_setresuid, id_, id_, id_) != 0) return false;
  }
  __user_cap_header_struct header = {_LINUX_CAPABILITY_VERSION_3, 0};
  CapabilitySets sets = {};
  sets[0] = {kept_capabilities_, kept_capabilities_, kept_capabilities_};
  if (syscall(SYS_capset, &header, sets.data()) != 0) return false;
  if (id_ == 0 || kept_capabilities_ == 0) return true;
  return prctl(PR_CAP_AMBIENT, PR_CAP_AMBIENT_RAISE, std::countr_zero(kept_capabilities_), 0, 0) ==
         0;
}

std::optional<std::string> Guest::shortcoming() {
  if (geteuid() != 0) return std::nullopt;
  if (guest_id() == 0) {
    return "root cannot change user here, so submissions run as root, without its capabilities";
  }
  if (has_landlock()) return std::nullopt;
  if (installation_is_open() && way_is_open(fs::temp_directory_path() / "any")) return std::nullopt;
  return "only root can reach heapvet's files or the temporary folder, so submissions keep root's "
         "access to files; install heapvet under /opt to end that";
}

}  // namespace heapvet
