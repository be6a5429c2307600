#include <fmt/core.h>
#include <yaml.h>

#include <cstdio>

#include "base/error.hpp"
#include "base/lists.hpp"
#include "grading/roster/roster.hpp"

namespace heapvet {
namespace {

/// The file holds every past result of every student, so it is read as a stream of events.
class SubmitterReader : boost::noncopyable {
 public:
  // NOLINTNEXTLINE(clang-analyzer-unix.Stream): `stream_` closes it.
  explicit SubmitterReader(const fs::path& file)
      : file_(file), stream_(std::fopen(file.c_str(), "rb"), std::fclose) {
    if (!stream_) throw UserError("{}: cannot be read", file.string());
    yaml_parser_initialize(&parser_);
    yaml_parser_set_input_file(&parser_, stream_.get());
  }
  ~SubmitterReader() { yaml_parser_delete(&parser_); }

  std::map<std::string, Student> read() {
    for (bool more = true; more;) {
      yaml_event_t event;
      if (yaml_parser_parse(&parser_, &event) == 0) {
        throw UserError("{}:{}: {}", file_.filename().string(), parser_.problem_mark.line + 1,
                        parser_.problem);
      }
      more = event.type != YAML_STREAM_END_EVENT;
      take(event);
      yaml_event_delete(&event);
    }
    return students_;
  }

 private:
  struct Level {
    bool is_mapping = false;
    std::optional<std::string> key;  ///< Set while its value is being read.
  };

  void take(const yaml_event_t& event) {
    switch (event.type) {
      case YAML_MAPPING_START_EVENT:
      case YAML_SEQUENCE_START_EVENT:
        levels_.push_back({event.type == YAML_MAPPING_START_EVENT});
        break;
      case YAML_MAPPING_END_EVENT:
      case YAML_SEQUENCE_END_EVENT:
        levels_.pop_back();
        [[fallthrough]];
      case YAML_ALIAS_EVENT:
        if (!levels_.empty()) levels_.back().key.reset();
        break;
      case YAML_SCALAR_EVENT:
        take_scalar(reinterpret_cast<const char*>(event.data.scalar.value));
        break;
      default:
        break;
    }
  }

  // FOLDER: { :submitters: [ { :name: NAME, :sid: ID } ] }
  void take_scalar(const std::string& text) {
    if (levels_.empty()) return;
    Level& level = levels_.back();
    if (level.is_mapping && !level.key) {
      level.key = text.starts_with(':') ? text.substr(1) : text;
      return;
    }
    if (levels_.size() == 4 && levels_[1].key == "submitters" && !text.empty()) {
      Student& student = students_[levels_[0].key.value_or("")];
      if (level.key == "name") append_listed(student.name, text, "; ");
      if (level.key == "sid") append_listed(student.id, text, "; ");
    }
    level.key.reset();
  }

  fs::path file_;
  std::unique_ptr<std::FILE, int (*)(std::FILE*)> stream_;
  yaml_parser_t parser_ = {};
  std::vector<Level> levels_;
  std::map<std::string, Student> students_;
};

}  // namespace

std::map<std::string, Student> read_gradescope_students(const fs::path& file) {
  return SubmitterReader(file).read();
}

}  // namespace heapvet
