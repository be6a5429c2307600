#pragma once

#include <cstdint>
#include <map>
#include <optional>

#include "grading/roster/roster.hpp"

namespace heapvet {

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
