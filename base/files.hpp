#pragma once

#include <boost/core/noncopyable.hpp>
#include <filesystem>
#include <set>
#include <string>
#include <string_view>

namespace heapvet {

namespace fs = std::filesystem;

/// Found from the running program, so that an installation can be moved.
fs::path own_program();
fs::path libexec_dir();
fs::path share_dir();

/// heapvet's folder in the user's cache directory; it may not exist yet.
fs::path cache_dir();

/// Throws UserError if it is missing, no regular file, or larger than `limit`.
std::string read_file(const fs::path& file, std::uintmax_t limit);

/// What is directly in a folder, in order of name. Nothing if it cannot be read.
std::set<fs::path> entries_of(const fs::path& folder);

/// Creates the folders on the way. A reader sees the old contents or the new, never a part.
void write_file(const fs::path& file, std::string_view contents);

/// A private temporary folder, removed with its contents.
class WorkFolder : boost::noncopyable {
 public:
  WorkFolder();
  ~WorkFolder();

  const fs::path& path() const { return path_; }

 private:
  fs::path path_;
};

}  // namespace heapvet
