#pragma once

#include <cstdint>
#include <map>
#include <memory>
#include <optional>
#include <vector>

#include "base/files.hpp"

namespace heapvet {

/// Who handed a submission in, as far as the download tells.
struct Student {
  std::string submission;  ///< Unique in the class.
  std::string name;
  std::string id;
  bool late = false;
};

/// One submission, as it lies in the download.
struct HandIn {
  struct File {
    fs::path source;
    std::string name;  ///< As the student named it.
  };

  Student student;
  std::string result_name;  ///< A folder's name: unique, whatever the file system takes as equal.
  fs::path folder;          ///< Its own folder, or else:
  std::vector<File> files;  ///< its files among those of the class.
};

struct Roster {
  std::string layout;                ///< "Canvas" and so on; empty for plain folders and files.
  std::vector<HandIn> submissions;   ///< By `submission`.
  std::vector<std::string> ignored;  ///< What is in the download and is nobody's submission.
  std::shared_ptr<WorkFolder> unpacked;
};

/// Reads a class from a folder or an archive, passing over `out`. Throws UserError.
Roster read_roster(const fs::path& download, const fs::path& out);

/// What to check: the submission's folder, or a copy of its files in `scratch`, away from those of
/// other students. Throws UserError.
fs::path stage_submission(const HandIn& submission, const fs::path& scratch);

/// Whether it is named like a C or C++ source; a header is none.
bool is_named_like_source(const fs::path& file);

/// What a platform packed into the name of a file or folder.
struct PlatformName {
  Student student;
  std::string file;          ///< The student's name for it; empty for a folder.
  std::uint64_t upload = 0;  ///< Higher for a later upload.
};

/// NAME[_LATE]_USER_UPLOAD_FILE; [LATE_]anon_CODE_UPLOAD_FILE; NAME_USER_{text,link}.html.
std::optional<PlatformName> parse_canvas_name(const std::string& name);

/// FULL NAME_ID_assignsubmission_KIND[_[FILE]]
std::optional<PlatformName> parse_moodle_name(const std::string& name);

/// "mm.c" for "mm-2.c", which is what Canvas calls it when it is handed in again.
std::string without_upload_number(const std::string& file);

/// The submitters in Gradescope's submission_metadata.yml, by folder. Throws UserError.
std::map<std::string, Student> read_gradescope_students(const fs::path& file);

}  // namespace heapvet
