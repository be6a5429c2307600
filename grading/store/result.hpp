#pragma once

#include <optional>

#include "checker/check.hpp"
#include "grading/marks/marks.hpp"
#include "grading/roster/roster.hpp"

namespace heapvet {

/// OUT/students, which holds a folder for each submission: report.html, the traces and reproducers,
/// and report.json. That is written last and at once, so a result is whole if it is there.
fs::path results_folder(const fs::path& out);

/// Creates it. Throws UserError.
void create_results_folder(const fs::path& out);

/// What the tables need of one stored result.
struct StudentResult {
  struct Broken {
    std::string rule;
    std::string severity;
  };

  std::string result_name;
  std::string key;  ///< A fingerprint of all that it depends on; empty if heapvet failed on it.
  Student student;
  std::string lab;
  std::string verdict;
  std::string reason;  ///< One line.
  Hundredths score = 0;
  Hundredths max_score = 0;
  std::vector<std::pair<std::string, Hundredths>> lines;
  std::vector<std::string> lines_with_losses;
  std::vector<Broken> broken;  ///< Each rule once, the gravest first.
};

StudentResult summarise(const Report& report, const Marks& marks, const Student& student);

/// Nothing if it is missing, damaged or of another version.
std::optional<StudentResult> load_result(const fs::path& out, const std::string& result_name);

/// From one --out folder to another, in place of what is there.
void copy_result(const std::string& result_name, const fs::path& from, const fs::path& out);

/// Checks, marks and stores one submission. It changes the working directory.
void grade_submission(const HandIn& submission, CheckOptions options, const fs::path& out,
                      const std::string& key);

/// Stores a result that says that heapvet itself failed, and that the next run will redo.
void store_failure(const HandIn& submission, const CheckOptions& options, const fs::path& out,
                   const std::string& problem);

}  // namespace heapvet
