#pragma once

#include <cstdint>

#include "base/files.hpp"

namespace heapvet {

/// How far an archive may expand. The defaults are for one submission.
struct ArchiveLimits {
  std::uint64_t bytes = std::uint64_t{256} << 20U;
  std::uint64_t entries = 20'000;
};

/// Whether it is a file named like a zip, 7z or tar archive (plain, gzip, bzip2, xz or zstd).
bool is_archive(const fs::path& path);

/// The file's name without ".zip", ".tar.gz" and the like.
std::string archive_stem(const fs::path& path);

/// Unpacks files and folders into `folder`, which is created. Nothing else is ever made: a link to
/// a file of the same archive becomes a copy, and other links, devices and entries whose path
/// leaves the folder are dropped. Throws UserError if it is damaged, encrypted or over the limits.
void extract_archive(const fs::path& file, const fs::path& folder, ArchiveLimits limits = {});

}  // namespace heapvet
