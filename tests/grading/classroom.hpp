#pragma once

#include <boost/test/unit_test.hpp>
#include <map>
#include <nlohmann/json.hpp>
#include <sstream>

#include "tests/support/command.hpp"

namespace heapvet::test {

namespace fs = std::filesystem;
using Words = std::vector<std::string>;
using Row = std::map<std::string, std::string>;

inline std::string correct_source() { return file_text(source_dir() / "examples/mm.c"); }

inline std::string source_with(const std::string& find, const std::string& replace) {
  std::string source = correct_source();
  return source.replace(source.find(find), find.size(), replace);
}

/// The correct source, with `before` above mm_malloc and `inside` at the start of it.
inline std::string source_doing(const std::string& inside, const std::string& before = "") {
  const std::string head = "void* mm_malloc(size_t request) {";
  return source_with(head, before + "\n" + head + inside);
}

inline std::string lossy_realloc_source() {
  return source_with("memcpy(moved, payload, room)", "memcpy(moved, payload, room / 2)");
}

inline Words csv_cells(const std::string& line) {
  Words cells = {""};
  bool quoted = false;
  for (std::size_t at = 0; at < line.size() && line[at] != '\r'; ++at) {
    if (line[at] == '"' && quoted && line[at + 1] == '"') {
      cells.back() += line[++at];
    } else if (line[at] == '"') {
      quoted = !quoted;
    } else if (line[at] == ',' && !quoted) {
      cells.emplace_back();
    } else {
      cells.back() += line[at];
    }
  }
  return cells;
}

/// By the first column.
inline std::map<std::string, Row> csv_rows(const std::string& text) {
  std::istringstream lines(text.starts_with("\xEF\xBB\xBF") ? text.substr(3) : text);
  std::string line;
  std::getline(lines, line);
  const Words header = csv_cells(line);
  std::map<std::string, Row> rows;
  while (std::getline(lines, line)) {
    const Words cells = csv_cells(line);
    BOOST_TEST_REQUIRE(cells.size() == header.size(), line);
    for (std::size_t at = 0; at < cells.size(); ++at) rows[cells[0]][header[at]] = cells[at];
  }
  return rows;
}

/// A class in a scratch folder, and a lab without what takes longest: measures and 32-bit runs.
struct Classroom {
  Scratch scratch;
  fs::path download = scratch.path() / "class";
  fs::path out = scratch.path() / "out";
  fs::path lab = write_lab("safety = 60\ncontract = 40\n");

  fs::path write_lab(const std::string& points) const {
    return scratch.write("course.toml",
                         "version = 1\nextends = 'csapp'\n[points]\n"
                         "utilisation.points = 0\nthroughput.points = 0\n" +
                             points + "\n[[dialect]]\nname = 'classic'\nbuild.i386 = false\n");
  }

  fs::path hand_in(const std::string& name, const std::string& text) const {
    return scratch.write("class/" + name, text);
  }

  Words grade_words(const Words& more = {}) const {
    Words words = {build_dir() / "bin/heapvet",
                   "grade",
                   download,
                   "--out",
                   out,
                   "--lab",
                   lab,
                   "--budget",
                   "3000"};
    words.insert(words.end(), more.begin(), more.end());
    return words;
  }

  /// Returns what it printed.
  std::string grade(const Words& more = {}) const {
    const Ran ran = run(grade_words(more));
    BOOST_TEST_REQUIRE(ran.status == 0, ran.err);
    return ran.out;
  }

  std::string grades() const { return file_text(out / "grades.csv"); }

  /// SUBMISSION=CELL for each row.
  std::string column(const std::string& name) const {
    std::string text;
    for (const auto& [submission, row] : csv_rows(grades())) {
      text += (text.empty() ? "" : " ") + submission + "=" + row.at(name);
    }
    return text;
  }

  nlohmann::json result_of(const std::string& submission) const {
    return nlohmann::json::parse(file_text(out / "students" / submission / "report.json"));
  }

  fs::path zipped(const fs::path& folder, const fs::path& archive) const {
    fs::create_directories(archive.parent_path());
    BOOST_TEST_REQUIRE(
        run({"sh", "-c", "cmake -E tar cf \"$0\" --format=zip -- *", archive}, folder).status == 0);
    return archive;
  }
};

}  // namespace heapvet::test
