#include "host/sandbox/file_rules.hpp"

#include <fcntl.h>
#include <linux/landlock.h>
#include <sys/stat.h>
#include <sys/syscall.h>

#include <cerrno>
#include <system_error>

namespace heapvet {
namespace {

// Newer than the headers of Ubuntu 22.04.
constexpr std::uint64_t kRightToRefer = 1U << 13U;
constexpr std::uint64_t kRightToTruncate = 1U << 14U;

constexpr std::uint64_t kRightsToRead =
    LANDLOCK_ACCESS_FS_READ_FILE | LANDLOCK_ACCESS_FS_READ_DIR | LANDLOCK_ACCESS_FS_EXECUTE;
constexpr std::uint64_t kRightsToWrite =
    LANDLOCK_ACCESS_FS_READ_FILE | LANDLOCK_ACCESS_FS_READ_DIR | LANDLOCK_ACCESS_FS_WRITE_FILE |
    LANDLOCK_ACCESS_FS_REMOVE_DIR | LANDLOCK_ACCESS_FS_REMOVE_FILE | LANDLOCK_ACCESS_FS_MAKE_DIR |
    LANDLOCK_ACCESS_FS_MAKE_REG | kRightToRefer | kRightToTruncate;
constexpr std::uint64_t kRightsOnAFile = LANDLOCK_ACCESS_FS_READ_FILE |
                                         LANDLOCK_ACCESS_FS_WRITE_FILE |
                                         LANDLOCK_ACCESS_FS_EXECUTE | kRightToTruncate;

long landlock_version() {
  static const long version =
      syscall(SYS_landlock_create_ruleset, nullptr, 0, LANDLOCK_CREATE_RULESET_VERSION);
  return version;
}

/// Never a whole prefix: a class may well be kept in /usr/src, or in a home that has a bin/.
std::vector<fs::path> toolchain_paths(const fs::path& program) {
  std::vector<fs::path> prefixes = {"/", "/usr", "/usr/local"};
  std::error_code error;
  const fs::path folder = fs::canonical(program, error).parent_path();
  if (folder.filename() == "bin") prefixes.push_back(folder.parent_path());

  std::vector<fs::path> paths = {program, "/etc/ld.so.cache", "/proc/sys/vm/mmap_min_addr"};
  for (const fs::path& prefix : prefixes) {
    for (const char* part :
         {"bin", "lib", "lib32", "lib64", "libexec", "include", "i686-linux-gnu"}) {
      paths.push_back(prefix / part);
    }
  }
  return paths;
}

}  // namespace

bool has_landlock() { return landlock_version() > 0; }

FileRules::FileRules(const Confinement& confinement, const fs::path& program) {
  if (!has_landlock()) return;
  known_rights_ = kRightToRefer - 1;
  if (landlock_version() >= 2) known_rights_ |= kRightToRefer;
  if (landlock_version() >= 3) known_rights_ |= kRightToTruncate;
  const landlock_ruleset_attr handled = {.handled_access_fs = known_rights_};
  ruleset_ = Descriptor(syscall(SYS_landlock_create_ruleset, &handled, sizeof handled, 0));
  if (!ruleset_) throw std::system_error(errno, std::generic_category(), "Landlock");

  for (const auto& path : toolchain_paths(program)) allow(path.c_str(), kRightsToRead);
  for (const auto& path : {libexec_dir(), share_dir()}) allow(path.c_str(), kRightsToRead);
  for (const auto& path : confinement.readable) allow(path.c_str(), kRightsToRead);
  for (const auto& path : confinement.writable) allow(path.c_str(), kRightsToWrite);
  allow("/dev/null", kRightsToWrite);
}

void FileRules::allow(const char* path, std::uint64_t rights) const noexcept {
  const Descriptor place(open(path, O_PATH | O_CLOEXEC));
  struct stat status = {};
  if (!place || fstat(place.get(), &status) != 0) return;
  if (!S_ISDIR(status.st_mode)) rights &= kRightsOnAFile;
  const landlock_path_beneath_attr rule = {.allowed_access = rights & known_rights_,
                                           .parent_fd = place.get()};
  syscall(SYS_landlock_add_rule, ruleset_.get(), LANDLOCK_RULE_PATH_BENEATH, &rule, 0);
}

bool FileRules::enforce() const noexcept {
  if (!ruleset_) return true;
  allow("/proc/self", kRightsToRead);  // libc and qemu read their own maps.
  return syscall(SYS_landlock_restrict_self, ruleset_.get(), 0) == 0;
}

}  // namespace heapvet
