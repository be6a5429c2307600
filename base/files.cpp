#include "base/files.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include <cerrno>
#include <cstdlib>
#include <fstream>
#include <random>

#include "base/error.hpp"

namespace heapvet {
namespace {

fs::path temporary_dir() {
  std::error_code error;
  const fs::path folder = fs::temp_directory_path(error);
  if (error) throw UserError("the temporary folder (TMPDIR) cannot be used: " + error.message());
  return fs::absolute(folder);  // Our processes change directory.
}

}  // namespace

fs::path own_program() { return fs::read_symlink("/proc/self/exe"); }
fs::path libexec_dir() { return own_program().parent_path().parent_path() / "libexec/heapvet"; }
fs::path share_dir() { return own_program().parent_path().parent_path() / "share/heapvet"; }

fs::path cache_dir() {
  const char* cache = std::getenv("XDG_CACHE_HOME");
  if (cache != nullptr && cache[0] == '/') return fs::path(cache) / "heapvet";
  const char* home = std::getenv("HOME");
  if (home != nullptr && access(home, W_OK) == 0) return fs::path(home) / ".cache/heapvet";
  return temporary_dir() / fmt::format("heapvet-cache-{}", getuid());
}

std::string read_file(const fs::path& file, std::uintmax_t limit) {
  std::error_code error;
  const auto status = fs::status(file, error);
  if (!fs::exists(status)) throw UserError("{}: no such file", file.string());
  if (!fs::is_regular_file(status)) throw UserError("{}: not a regular file", file.string());
  const std::uintmax_t size = fs::file_size(file);
  if (size > limit) {
    throw UserError("{}: {} bytes is over the limit of {}", file.string(), size, limit);
  }
  std::string contents(size, '\0');
  std::ifstream in(file, std::ios::binary);
  if (!in.read(contents.data(), static_cast<std::streamsize>(size))) {
    throw UserError("{}: cannot be read: {}", file.string(), errno_text(errno));
  }
  return contents;
}

std::set<fs::path> entries_of(const fs::path& folder) {
  std::error_code unreadable;
  return {fs::directory_iterator(folder, unreadable), fs::directory_iterator()};
}

void write_file(const fs::path& file, std::string_view contents) {
  std::error_code error;
  if (file.has_parent_path()) fs::create_directories(file.parent_path(), error);
  // A process id alone could repeat among the nodes of a cluster.
  const fs::path draft =
      file.parent_path() / fmt::format(".draft-{}-{:x}", gettid(), std::random_device()());
  if (!error) {
    std::ofstream out(draft, std::ios::binary);
    out << contents;
    out.close();
    if (!out) error.assign(errno, std::generic_category());
  }
  if (!error) fs::rename(draft, file, error);
  if (!error) return;
  std::error_code ignored;
  fs::remove(draft, ignored);
  throw UserError("{}: cannot be written: {}", file.string(), error.message());
}

WorkFolder::WorkFolder() {
  std::string name = temporary_dir() / "heapvet-XXXXXX";
  if (mkdtemp(name.data()) == nullptr) {
    throw UserError("cannot create {}: {}", name, errno_text(errno));
  }
  path_ = name;
}

WorkFolder::~WorkFolder() {
  std::error_code ignored;
  fs::remove_all(path_, ignored);
}

}  // namespace heapvet
