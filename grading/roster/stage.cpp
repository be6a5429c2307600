#include <fmt/core.h>

#include <algorithm>

#include "base/archive/extract.hpp"
#include "base/error.hpp"
#include "grading/roster/roster.hpp"

namespace heapvet {
namespace {

/// The regular files in a folder and, if `deep`, below it, in order. No link is followed.
std::vector<fs::path> plain_files_in(const fs::path& folder, bool deep) {
  std::vector<fs::path> files;
  std::error_code error;
  for (fs::recursive_directory_iterator at(folder, error), end; at != end; at.increment(error)) {
    if (!deep || at->path().filename() == ".git") at.disable_recursion_pending();
    if (fs::is_regular_file(at->symlink_status(error))) files.push_back(at->path());
  }
  std::ranges::sort(files);
  return files;
}

void copy_handed_in(const HandIn::File& file, const fs::path& folder) {
  if (!fs::is_regular_file(fs::symlink_status(file.source))) {
    throw UserError("{} is a link or a device, and is not followed", file.name);
  }
  if (is_archive(file.source)) {
    extract_archive(file.source, folder);
    return;
  }
  std::error_code error;
  fs::copy_file(file.source, folder / file.name, fs::copy_options::overwrite_existing, error);
  if (error) throw UserError("{} cannot be read: {}", file.name, error.message());
}

}  // namespace

fs::path stage_submission(const HandIn& submission, const fs::path& scratch) {
  std::vector<HandIn::File> files = submission.files;
  if (files.empty()) {
    // Moodle leaves a student's archive as it came, inside the student's folder.
    const std::vector<fs::path> all = plain_files_in(submission.folder, true);
    if (std::ranges::any_of(all, is_named_like_source)) return submission.folder;
    for (const fs::path& file : plain_files_in(submission.folder, false)) {
      files.push_back({file, file.filename()});
    }
    const auto packed = [](const HandIn::File& file) { return is_archive(file.source); };
    if (std::ranges::none_of(files, packed)) return submission.folder;
  }
  fs::path folder = scratch / "submission";
  fs::create_directories(folder);
  // From the last, as files come newest first and each overwrites what is there.
  std::for_each(files.rbegin(), files.rend(),
                [&](const auto& file) { copy_handed_in(file, folder); });
  const bool one_source = files.size() == 1 && is_named_like_source(files[0].name);
  return one_source ? folder / files[0].name : folder;
}

}  // namespace heapvet
