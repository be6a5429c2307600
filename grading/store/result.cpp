#include "grading/store/result.hpp"

#include <algorithm>
#include <boost/algorithm/string/replace.hpp>
#include <cmath>
#include <nlohmann/json.hpp>
#include <sstream>

#include "base/error.hpp"
#include "report/report.hpp"

namespace heapvet {
namespace {

constexpr int kResultVersion = 1;
constexpr std::uintmax_t kLargestResultFile = std::uintmax_t{256} << 20U;

/// The first line and, of a compiler's output, the first error.
std::string short_reason(const std::string& reason) {
  constexpr std::size_t kLongest = 300;
  std::istringstream lines(reason);
  std::string text;
  std::getline(lines, text);
  for (std::string line; text.find("error:") == std::string::npos && std::getline(lines, line);) {
    if (line.find("error:") != std::string::npos)
      text += " " + line.substr(line.find_first_not_of(' '));
  }
  return text.size() > kLongest ? text.substr(0, kLongest) + "..." : text;
}

nlohmann::json result_json(const Report& report, const Marks& marks, const Student& student,
                           const std::string& key) {
  nlohmann::json result = to_json(report);
  result["score"] = as_points(marks.earned());
  result["max_score"] = as_points(marks.most());
  result["marks"] = to_json(marks);
  result["student"] = {{"submission", student.submission},
                       {"name", student.name},
                       {"id", student.id},
                       {"late", student.late}};
  result["grading"] = {{"version", kResultVersion}, {"key", key}};
  return result;
}

StudentResult read_result(const nlohmann::json& stored) {
  const auto amount = [](const nlohmann::json& points) -> Hundredths {
    return std::llround(points.get<double>() * 100);
  };
  const nlohmann::json& student = stored.at("student");
  StudentResult result = {.key = stored.at("grading").at("key"),
                          .student = {student.at("submission"), student.at("name"),
                                      student.at("id"), student.at("late")},
                          .lab = stored.at("lab").is_null() ? "" : stored.at("lab"),
                          .verdict = stored.at("verdict"),
                          .reason = short_reason(stored.value("reason", "")),
                          .score = amount(stored.at("score")),
                          .max_score = amount(stored.at("max_score"))};
  // A table names the submission beside its reason.
  const std::string named = result.student.submission + ": ";
  if (result.reason.starts_with(named)) result.reason.erase(0, named.size());
  for (const nlohmann::json& line : stored.at("marks")) {
    result.lines.emplace_back(line.at("name"), amount(line.at("score")));
    if (!line.at("deductions").empty()) result.lines_with_losses.push_back(line.at("name"));
  }
  for (const nlohmann::json& finding : stored.at("findings")) {
    const StudentResult::Broken broken = {finding.at("rule"), finding.at("severity")};
    if (std::ranges::count(result.broken, broken.rule, &StudentResult::Broken::rule) == 0)
      result.broken.push_back(broken);
  }
  return result;
}

fs::path emptied_result_folder(const std::string& result_name, const fs::path& out) {
  fs::path folder = results_folder(out) / result_name;
  fs::create_directories(folder);
  fs::remove(folder / "report.json");
  // Only what we write: an instructor may keep notes here.
  for (const fs::path& file : fs::directory_iterator(folder)) {
    const std::string name = file.filename();
    if (name.starts_with(".draft-")) fs::remove(file);
    if (name.starts_with("support") && fs::is_directory(file / "tree")) fs::remove_all(file);
    if (file.extension() != ".trace") continue;
    for (const char* ending : {".c", ".cpp", ".trace"}) {
      fs::remove(fs::path(file).replace_extension(ending));
    }
  }
  return folder;
}

void store(const Report& report, const Student& student, const fs::path& folder,
           const std::string& key) {
  const Marks marks = mark(report);
  write_file(folder / "report.html", html_report(report, marks_html(marks)));
  write_file(folder / "report.json", json_text(result_json(report, marks, student, key)));
}

Report unchecked_report(const CheckOptions& options, const std::string& reason) {
  return {
      .lab_option = options.lab, .reason = reason, .strict = options.strict, .seed = options.seed};
}

}  // namespace

fs::path results_folder(const fs::path& out) { return out / "students"; }

void create_results_folder(const fs::path& out) {
  // By this file a later run knows the folder from a student's.
  const fs::path mark = results_folder(out) / ".heapvet-results";
  std::error_code error;
  if (!fs::exists(mark, error)) write_file(mark, std::to_string(kResultVersion) + '\n');
}

StudentResult summarise(const Report& report, const Marks& marks, const Student& student) {
  return read_result(result_json(report, marks, student, ""));
}

std::optional<StudentResult> load_result(const fs::path& out, const std::string& result_name) {
  try {
    const auto stored = nlohmann::json::parse(
        read_file(results_folder(out) / result_name / "report.json", std::uintmax_t{64} << 20U));
    if (stored.at("grading").at("version") != kResultVersion) return std::nullopt;
    StudentResult result = read_result(stored);
    result.result_name = result_name;
    return result;
  } catch (const UserError&) {
    return std::nullopt;
  } catch (const nlohmann::json::exception&) {
    return std::nullopt;
  }
}

void copy_result(const std::string& result_name, const fs::path& from, const fs::path& out) {
  const fs::path source = results_folder(from) / result_name;
  const fs::path folder = emptied_result_folder(result_name, out);
  const auto copy = [&](const fs::path& file) {
    write_file(folder / file.lexically_relative(source), read_file(file, kLargestResultFile));
  };
  for (const fs::path& file : fs::recursive_directory_iterator(source)) {
    if (file != source / "report.json" && fs::is_regular_file(file)) copy(file);
  }
  copy(source / "report.json");
}

void grade_submission(const HandIn& submission, CheckOptions options, const fs::path& out,
                      const std::string& key) {
  const fs::path folder = emptied_result_folder(submission.result_name, out);
  const WorkFolder scratch;
  Report report;
  try {
    options.subject = stage_submission(submission, scratch.path());
    report = check(options);
  } catch (const UserError& error) {
    report = unchecked_report(options, error.what());
  }

  // Feedback goes to the student, and must not vary with where the class was unpacked.
  const std::string& name = submission.student.submission;
  const bool one_file = fs::is_regular_file(options.subject);
  report.subject = one_file ? fs::path(options.subject).filename().string() : name;
  if (!options.subject.empty()) boost::replace_all(report.reason, options.subject, report.subject);
  if (fs::path(options.lab).is_absolute()) {
    report.lab_option = report.prepared ? fs::path(options.lab).filename().string() : options.lab;
  }
  fs::current_path(folder);
  save_findings_to_send(report);
  store(report, submission.student, folder, key);
}

void store_failure(const HandIn& submission, const CheckOptions& options, const fs::path& out,
                   const std::string& problem) {
  Report report = unchecked_report(options, "heapvet itself failed on this submission: " + problem);
  report.subject = submission.student.submission;
  store(report, submission.student, emptied_result_folder(submission.result_name, out), "");
}

}  // namespace heapvet
