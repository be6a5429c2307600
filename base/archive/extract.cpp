#include "base/archive/extract.hpp"

#include <archive.h>
#include <archive_entry.h>
#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <fstream>
#include <memory>
#include <optional>
#include <vector>

#include "base/archive/utf8_names.hpp"
#include "base/error.hpp"
#include "base/text/decode.hpp"

namespace heapvet {
namespace {

constexpr std::array<std::string_view, 10> kArchiveEndings = {
    ".zip", ".tar", ".tar.gz", ".tgz", ".tar.bz2", ".tbz2", ".tar.xz", ".txz", ".tar.zst", ".7z"};
constexpr std::ptrdiff_t kDeepestEntry = 64;

/// The entry's path below the folder, unless it would leave it.
std::optional<fs::path> contained_path(std::string name) {
  std::replace(name.begin(), name.end(), '\\', '/');
  fs::path path = fs::path(name).relative_path().lexically_normal();
  if (path.empty() || path == "." || *path.begin() == "..") return std::nullopt;
  if (std::distance(path.begin(), path.end()) > kDeepestEntry) return std::nullopt;
  return path;
}

/// Unpacks one archive that a stranger made. Entries and bytes are counted against the limits as
/// they are read, and a path that leaves the folder is dropped. No link is ever created: a link to
/// a file in the archive becomes a copy of it, at the end.
class Extraction {
 public:
  Extraction(const fs::path& file, fs::path folder, ArchiveLimits limits)
      : name_(file.filename()), folder_(std::move(folder)), limits_(limits) {
    for (const auto support : {archive_read_support_format_zip, archive_read_support_format_tar,
                               archive_read_support_format_7zip, archive_read_support_filter_gzip,
                               archive_read_support_filter_bzip2, archive_read_support_filter_xz,
                               archive_read_support_filter_zstd}) {
      support(reader_.get());
    }
    if (archive_read_open_filename(reader_.get(), file.c_str(), 65536) != ARCHIVE_OK) unreadable();
  }

  void run() {
    std::error_code error;
    fs::create_directories(folder_, error);
    for (archive_entry* entry = nullptr;;) {
      const int status = archive_read_next_header(reader_.get(), &entry);
      if (status == ARCHIVE_EOF) break;
      if (status < ARCHIVE_WARN) unreadable();
      count_entry();
      unpack(entry);
    }
    for (const auto& [link, target] : links_) {
      if (!fs::is_regular_file(folder_ / target, error)) continue;
      count_bytes(fs::file_size(folder_ / target));
      make_folders(link.parent_path());
      fs::copy_file(folder_ / target, folder_ / link, error);
    }
  }

 private:
  void unpack(archive_entry* entry) {
    const char* name = archive_entry_pathname(entry);
    const auto path = contained_path(name != nullptr ? name : "");
    if (archive_entry_is_encrypted(entry) != 0) refuse("it is protected by a password");
    std::ofstream out;
    if (!path) {
      // Dropped, though its data still counts.
    } else if (const char* earlier = archive_entry_hardlink(entry)) {
      if (auto target = contained_path(earlier)) links_.emplace_back(*path, *target);
    } else if (const char* text = archive_entry_symlink(entry)) {
      const auto target = contained_path(path->parent_path() / text);
      if (target && text[0] != '/') links_.emplace_back(*path, *target);
    } else if (archive_entry_filetype(entry) == AE_IFDIR) {
      make_folders(*path);
    } else if (archive_entry_filetype(entry) == AE_IFREG) {
      make_folders(path->parent_path());
      out.open(folder_ / *path, std::ios::binary);
      if (!out) refuse(fmt::format("{} cannot be created", path->string()));
    }
    copy_data(out);
  }

  /// Declared sizes can lie, so what counts is what comes out.
  void copy_data(std::ofstream& out) {
    std::array<char, 65536> chunk;
    while (const la_ssize_t size = archive_read_data(reader_.get(), chunk.data(), chunk.size())) {
      if (size < 0) unreadable();
      count_bytes(static_cast<std::uint64_t>(size));
      if (out.is_open() && !out.write(chunk.data(), size).flush()) refuse("the disk is full");
    }
  }

  void make_folders(const fs::path& path) {
    fs::path folder = folder_;
    std::error_code error;
    for (const fs::path& part : path) {
      folder /= part;
      if (fs::create_directory(folder, error)) count_entry();
    }
  }

  void count_entry() {
    if (++entries_ <= limits_.entries) return;
    refuse(fmt::format("it holds more than {} files and folders", limits_.entries));
  }
  void count_bytes(std::uint64_t size) {
    bytes_ += size;
    if (bytes_ <= limits_.bytes) return;
    refuse(fmt::format("it expands to more than {} MiB", limits_.bytes >> 20U));
  }
  [[noreturn]] void unreadable() const {
    const char* reason = archive_error_string(reader_.get());
    refuse(reason != nullptr ? reason : "it is damaged");
  }
  [[noreturn]] void refuse(const std::string& reason) const {
    throw UserError("{}: cannot be unpacked: {}", name_, reason);
  }

  Utf8Names utf8_names_;
  std::unique_ptr<archive, int (*)(archive*)> reader_{archive_read_new(), archive_read_free};
  std::string name_;
  fs::path folder_;
  ArchiveLimits limits_;
  std::uint64_t entries_ = 0;
  std::uint64_t bytes_ = 0;
  std::vector<std::pair<fs::path, fs::path>> links_;
};

}  // namespace

std::string archive_stem(const fs::path& path) {
  std::string name = path.filename();
  const std::string lower = lower_case(name);
  for (const std::string_view ending : kArchiveEndings) {
    if (lower.ends_with(ending)) return name.substr(0, name.size() - ending.size());
  }
  return name;
}

bool is_archive(const fs::path& path) {
  std::error_code error;
  return archive_stem(path) != path.filename() && fs::is_regular_file(path, error);
}

void extract_archive(const fs::path& file, const fs::path& folder, ArchiveLimits limits) {
  Extraction(file, folder, limits).run();
}

}  // namespace heapvet
