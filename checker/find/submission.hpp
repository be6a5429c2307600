#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "base/files.hpp"
#include "checker/lab/condition.hpp"

namespace heapvet {

/// An #include, in any branch of any #if.
struct Include {
  std::string name;  ///< Empty if a macro gives it.
  bool quoted = false;
  std::size_t offset = 0;  ///< Of the name, in the file's text.
};

std::vector<Include> includes_in(std::string_view text, const std::vector<Token>& tokens);

struct SubmittedFile {
  fs::path relative;  ///< To the submission.
  fs::path original;  ///< Empty if it came from an archive.
  std::string text;   ///< Decoded.
  Outline outline;
  std::vector<Include> includes;

  std::string name() const { return relative.filename().string(); }
};

bool is_header_name(const fs::path& path);
bool is_cxx_name(const fs::path& path);

/// The sources of a file, folder or archive, read on demand. A single file brings along what lies
/// beside it, but only as headers and helpers. No link leads out of it.
class Submission {
 public:
  /// Throws UserError if there is nothing that could be source.
  Submission(const std::string& subject, const fs::path& scratch);

  const std::string& subject() const { return subject_; }
  bool is_single_file() const { return named_file_.has_value(); }

  /// The files that could be the allocator.
  std::vector<const SubmittedFile*> candidates();
  std::vector<const SubmittedFile*> all_files();

  /// The submission's file that an #include means, wherever the student has put it; or null.
  const SubmittedFile* resolve(const SubmittedFile& from, const Include& include);
  SourceFacts facts_of(const SubmittedFile& file);
  /// Of a file that is no source. Nothing if it is missing or cannot be read.
  std::optional<std::string> text_of(const fs::path& relative);

  /// Why each file that looks like source could not be read.
  const std::vector<std::string>& problems() const { return problems_; }

 private:
  void list_folder();
  void list_siblings();
  SubmittedFile read(const fs::path& relative);
  const SubmittedFile* load(const fs::path& relative);

  std::string subject_;
  fs::path root_;
  bool extracted_ = false;
  std::optional<fs::path> named_file_;
  std::vector<fs::path> paths_;
  std::map<fs::path, std::optional<SubmittedFile>> loaded_;
  std::uintmax_t bytes_loaded_ = 0;
  std::vector<std::string> problems_;
};

/// Greater as `left` shares more leading folders with `right`, and then has fewer of its own.
std::size_t nearness(const fs::path& left, const fs::path& right);

}  // namespace heapvet
