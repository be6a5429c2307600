#include "grading/roster/roster.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "base/archive/extract.hpp"
#include "base/error.hpp"
#include "base/text/decode.hpp"
#include "base/text/escape.hpp"
#include "base/text/numbers.hpp"

namespace heapvet {
namespace {

constexpr ArchiveLimits kClassArchiveLimits = {std::uint64_t{4} << 30U, 1'000'000};
constexpr const char* kGradescopeMetadata = "submission_metadata.yml";

bool is_real_folder(const fs::path& path) { return fs::is_directory(fs::symlink_status(path)); }

bool is_there(const fs::path& path) {
  std::error_code error;
  return fs::exists(path, error);
}

/// In order, without what archivers and editors leave, or results of this or an earlier run.
std::vector<fs::path> class_entries(const fs::path& folder, const fs::path& out) {
  std::vector<fs::path> entries;
  std::error_code error;
  for (const fs::path& entry : fs::directory_iterator(folder, error)) {
    const std::string name = entry.filename();
    std::error_code unrelated;
    if (name.starts_with('.') || name == "__MACOSX" || fs::equivalent(entry, out, unrelated) ||
        is_there(entry / "students" / ".heapvet-results")) {
      continue;
    }
    entries.push_back(entry);
  }
  if (error) throw UserError("{}: {}", folder.string(), error.message());
  std::ranges::sort(entries);
  return entries;
}

/// Whether the only folder of a download holds the class, and is not one student's.
bool wraps_a_class(const fs::path& folder, bool from_archive) {
  if (is_there(folder / kGradescopeMetadata)) return true;
  if (is_there(folder / ".git") || parse_moodle_name(folder.filename())) return false;
  unsigned candidates = 0;
  for (const fs::path& entry : class_entries(folder, {})) {
    if (parse_moodle_name(entry.filename()) || parse_canvas_name(entry.filename())) return true;
    if (is_named_like_source(entry) && !from_archive) return false;
    if (is_real_folder(entry) || is_archive(entry) || is_named_like_source(entry)) ++candidates;
  }
  return candidates >= 2;
}

/// The latest upload of a file gets the name that the student gave it.
void restore_canvas_names(HandIn& submission) {
  const auto upload = [](const HandIn::File& file) {
    return std::pair(parse_canvas_name(file.source.filename()).value_or(PlatformName()).upload,
                     file.name);
  };
  std::ranges::sort(submission.files, std::greater(), upload);
  std::set<std::string> taken;
  std::vector<HandIn::File> kept;
  for (const HandIn::File& file : submission.files) {
    for (const std::string& name : {without_upload_number(file.name), file.name}) {
      if (!taken.insert(name).second) continue;
      kept.push_back({file.source, name});
      break;
    }
  }
  submission.files = kept;
}

/// Clones are named ASSIGNMENT-USER.
void name_classroom_students(Roster& roster) {
  std::string shared = roster.submissions.front().student.submission;
  for (const HandIn& submission : roster.submissions) {
    if (submission.folder.empty() || !is_there(submission.folder / ".git")) return;
    while (!submission.student.submission.starts_with(shared)) shared.pop_back();
  }
  roster.layout = "GitHub Classroom";
  for (HandIn& submission : roster.submissions) {
    Student& student = submission.student;
    student.name = student.id = student.submission.substr(shared.rfind('-') + 1);
  }
}

void name_gradescope_students(Roster& roster, const fs::path& metadata) {
  roster.layout = "Gradescope";
  auto students = read_gradescope_students(metadata);
  for (HandIn& submission : roster.submissions) {
    const Student& known = students[submission.student.submission];
    if (!known.name.empty()) submission.student.name = known.name;
    submission.student.id = known.id;
  }
}

/// The name itself where every system takes it, and otherwise as much of it as is safe.
std::string portable_name(const std::string& name) {
  constexpr std::size_t kLongest = 120;
  std::string safe = valid_utf8(name.substr(0, kLongest));
  for (char& letter : safe) {
    const bool forbidden = std::string_view("<>:\"\\|?*\x7f").find(letter) != std::string::npos;
    if (forbidden || static_cast<unsigned char>(letter) < ' ') letter = '_';
  }
  return valid_utf8(safe.substr(0, kLongest));
}

void name_results(std::vector<HandIn>& submissions) {
  std::map<std::string, unsigned> uses;
  for (const HandIn& submission : submissions) ++uses[lower_case(submission.student.submission)];
  for (HandIn& submission : submissions) {
    const std::string& name = submission.student.submission;
    submission.result_name = portable_name(name);
    if (submission.result_name == name && uses[lower_case(name)] == 1) continue;
    submission.result_name += '-' + checksum_text(name);
  }
}

/// Canvas numbers every upload, so hw_1_2024_alice.c and hw_1_2024_bob.c only look like its names.
std::set<fs::path> canvas_lookalikes(const std::vector<fs::path>& entries) {
  std::map<std::pair<std::string, std::uint64_t>, std::vector<fs::path>> by_upload;
  for (const fs::path& entry : entries) {
    const auto parsed = parse_canvas_name(entry.filename());
    if (!parsed || (!is_named_like_source(entry) && !is_archive(entry))) continue;
    by_upload[{parsed->student.submission, parsed->upload}].push_back(entry);
  }
  std::set<fs::path> lookalikes;
  for (const auto& [upload, files] : by_upload) {
    if (files.size() > 1) lookalikes.insert(files.begin(), files.end());
  }
  return lookalikes;
}

/// Whose the entry is. It notes in the roster what its name tells of the platform.
std::optional<PlatformName> owner_of(const fs::path& entry, bool may_be_canvas, Roster& roster) {
  const std::string name = entry.filename();
  const auto moodle = parse_moodle_name(name);
  if (const auto parsed = moodle || !may_be_canvas ? moodle : parse_canvas_name(name)) {
    roster.layout = moodle ? "Moodle" : "Canvas";
    return parsed;
  }
  if (is_real_folder(entry)) return {{{name, name}, name}};
  if (is_archive(entry)) return {{{name, archive_stem(entry)}, name}};
  if (is_named_like_source(entry) || fs::is_symlink(entry)) return {{{name, entry.stem()}, name}};
  if (name != kGradescopeMetadata) roster.ignored.push_back(name);
  return std::nullopt;
}

Roster sort_into_submissions(const std::vector<fs::path>& entries) {
  Roster roster;
  std::map<std::string, HandIn> found;
  const std::set<fs::path> lookalikes = canvas_lookalikes(entries);
  for (const fs::path& entry : entries) {
    const std::string name = entry.filename();
    const bool is_folder = is_real_folder(entry);
    const auto parsed = owner_of(entry, !is_folder && !lookalikes.contains(entry), roster);
    if (!parsed) continue;
    HandIn& submission = found[parsed->student.submission];
    submission.student = parsed->student;
    if (!is_folder) {
      const std::string file = fs::path(parsed->file).filename();
      submission.files.push_back({entry, file.empty() || file[0] == '.' ? name : file});
    } else if (submission.folder.empty()) {
      submission.folder = entry;  // Moodle's _file sorts before its _onlinetext.
    }
  }
  for (auto& entry : found) {
    HandIn& submission = entry.second;
    if (roster.layout == "Canvas" && !submission.student.id.empty()) {
      restore_canvas_names(submission);
    }
    roster.submissions.push_back(std::move(submission));
  }
  return roster;
}

}  // namespace

bool is_named_like_source(const fs::path& file) {
  static const std::set<std::string> endings = {".c", ".cc", ".cpp", ".cxx", ".c++"};
  return endings.contains(lower_case(file.extension().string()));
}

Roster read_roster(const fs::path& download, const fs::path& out) {
  fs::path top = fs::absolute(download);
  std::shared_ptr<WorkFolder> unpacked;
  std::error_code error;
  if (is_archive(download)) {
    unpacked = std::make_shared<WorkFolder>();
    top = unpacked->path();
    extract_archive(download, top, kClassArchiveLimits);
  } else if (!fs::is_directory(top, error)) {
    throw UserError("{}: {}", download.string(),
                    is_there(top)
                        ? "not a folder or an archive; `heapvet check` takes a single submission"
                        : "no such folder or archive");
  } else if (fs::equivalent(top, out, error)) {
    throw UserError("--out must not be the folder that holds the class");
  }
  std::vector<fs::path> entries = class_entries(top, out);
  while (entries.size() == 1 && is_real_folder(entries[0]) &&
         wraps_a_class(entries[0], unpacked != nullptr)) {
    top = entries[0];
    entries = class_entries(top, out);
  }

  Roster roster = sort_into_submissions(entries);
  roster.unpacked = unpacked;
  if (roster.submissions.empty()) {
    throw UserError(
        "{}: no submissions found; it should hold a folder, source file or archive for "
        "each student",
        download.string());
  }
  if (is_there(top / kGradescopeMetadata)) {
    name_gradescope_students(roster, top / kGradescopeMetadata);
  } else if (roster.layout.empty()) {
    name_classroom_students(roster);
  }
  name_results(roster.submissions);
  return roster;
}

}  // namespace heapvet
