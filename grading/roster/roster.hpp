#pragma once

#include <memory>
#include <string>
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

}  // namespace heapvet
