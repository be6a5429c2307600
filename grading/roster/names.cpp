#include "grading/roster/roster.hpp"

#include <cstdlib>

#include "base/lists.hpp"

namespace heapvet {
namespace {

bool is_all_digits(std::string_view word) {
  return !word.empty() && word.find_first_not_of("0123456789") == std::string_view::npos;
}

/// A name cut at its underscores.
class NameFields {
 public:
  explicit NameFields(const std::string& name) : fields_(split(name + '_', '_')) {}

  std::size_t size() const { return fields_.size(); }
  const std::string& operator[](std::size_t index) const { return fields_[index]; }

  std::string join(std::size_t first, std::size_t end) const {
    std::string text;
    for (std::size_t at = first; at < end; ++at) text += (at > first ? "_" : "") + fields_[at];
    return text;
  }

 private:
  std::vector<std::string> fields_;
};

}  // namespace

std::optional<PlatformName> parse_canvas_name(const std::string& name) {
  const NameFields fields(name);
  for (std::size_t user = 1; user + 1 < fields.size(); ++user) {
    const bool anonymous = fields.join(0, user) == "anon" || fields.join(0, user) == "LATE_anon";
    if (!anonymous && !is_all_digits(fields[user])) continue;
    const std::string rest = fields.join(user + 1, fields.size());
    const bool typed_in = rest == "text.html" || rest == "link.html";
    if (!typed_in && !(is_all_digits(fields[user + 1]) && user + 2 < fields.size())) continue;

    PlatformName parsed;
    Student& student = parsed.student;
    student.late = fields[anonymous ? 0 : user - 1] == "LATE";
    student.name = anonymous ? "anon" : fields.join(0, student.late ? user - 1 : user);
    student.id = fields[user];
    student.submission = student.name + "_" + student.id;
    parsed.file = typed_in ? rest : fields.join(user + 2, fields.size());
    parsed.upload = std::strtoull(rest.c_str(), nullptr, 10);
    return parsed;
  }
  return std::nullopt;
}

std::optional<PlatformName> parse_moodle_name(const std::string& name) {
  const NameFields fields(name);
  for (std::size_t mark = 2; mark + 1 < fields.size(); ++mark) {
    if (fields[mark] != "assignsubmission" || !is_all_digits(fields[mark - 1])) continue;
    return PlatformName{{fields.join(0, mark), fields.join(0, mark - 1), fields[mark - 1]},
                        fields.join(mark + 2, fields.size())};
  }
  return std::nullopt;
}

std::string without_upload_number(const std::string& file) {
  const std::size_t dash = file.rfind('-');
  const std::size_t dot = file.find('.', dash);
  if (dash == 0 || dash == std::string::npos || dot == std::string::npos) return file;
  // Longer numbers are the student's own: a year, an id.
  const std::string number = file.substr(dash + 1, dot - dash - 1);
  if (!is_all_digits(number) || number.size() > 2) return file;
  return file.substr(0, dash) + file.substr(dot);
}

}  // namespace heapvet
