#pragma once

#include <map>
#include <set>

#include "checker/build/prepare.hpp"
#include "checker/build/toolchain.hpp"
#include "checker/find/submission.hpp"
#include "checker/lab/settings.hpp"

namespace heapvet {

/// The folder in which a submission is compiled: UTF-8 copies of its files under src/, the
/// stand-in headers under include/, the lab's sources under lab/.
class BuildTree {
 public:
  BuildTree(Submission& submission, const SubmittedFile& main, const BuildSettings& settings,
            fs::path folder);

  /// Copies the file and all that it includes, and gives the copy's path.
  fs::path add(const SubmittedFile& file);
  fs::path add_lab_file(const fs::path& file);
  fs::path lab_folder() const { return folder_ / "lab"; }

  Flags include_flags() const;
  const std::vector<SourceFile>& sources() const { return sources_; }
  /// Of all the lab's files so far.
  const std::string& lab_text() const { return lab_text_; }
  bool holds(std::string_view path) const;
  bool is_stand_in(std::string_view path) const;

  /// A compiler's message with the names that the user knows, and the headers that were missing.
  std::string as_shown(std::string message) const;

 private:
  fs::path copy_of(const fs::path& relative) const;
  /// What the #include must say to find its file here.
  std::string place(const SubmittedFile& from, const Include& include);

  /// Makes an #include in one of the lab's files reach the student's header, if that wins.
  void forward_to_students(const Include& include);

  Submission& submission_;
  const SubmittedFile& main_;
  fs::path folder_;
  std::set<std::string> fixed_;                   ///< By name in lower case, like the next.
  std::map<std::string, std::string> stand_ins_;  ///< To the true name.
  std::set<fs::path> copies_;
  std::vector<SourceFile> sources_;
  std::set<fs::path> header_folders_;
  std::set<std::string> missing_;
  std::string lab_text_;
};

}  // namespace heapvet
