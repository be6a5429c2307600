#include "release.hpp"

#include <algorithm>
#include <boost/test/unit_test.hpp>
#include <sstream>

namespace heapvet::test::released {

Release::Release(const fs::path& original) : folder_(scratch_.path() / original.filename()) {
  fs::copy(original, folder_, fs::copy_options::recursive);
}

std::vector<Words> Release::table(const fs::path& file) const {
  std::vector<Words> rows;
  for (const std::string& line : split(text(file), '\n')) {
    if (!line.empty() && line[0] != '#') rows.push_back(split(line, ' '));
  }
  BOOST_TEST_REQUIRE(!rows.empty(), file << " is empty");
  return rows;
}

std::vector<fs::path> Release::files_under(const fs::path& subfolder) const {
  std::vector<fs::path> files;
  for (const auto& entry : fs::recursive_directory_iterator(folder_ / subfolder)) {
    if (entry.is_regular_file()) {
      files.push_back(entry.path().lexically_relative(folder_ / subfolder));
    }
  }
  BOOST_TEST_REQUIRE(!files.empty(), subfolder << " is empty");
  std::sort(files.begin(), files.end());
  return files;
}

void Release::copy(const fs::path& from, const fs::path& to) const {
  fs::copy(folder_ / from, folder_ / to, fs::copy_options::recursive);
}

Ran Release::expect(int status, const Words& arguments) const {
  Words command = {build_dir() / "bin/heapvet"};
  command.insert(command.end(), arguments.begin(), arguments.end());
  Ran ran = run(command, folder_);
  BOOST_TEST(ran.status == status, folder_.filename().string()
                                       << ": `heapvet " << joined(arguments) << "` exits with "
                                       << ran.status << ", not " << status << '\n'
                                       << ran.err << ran.out.substr(0, 2000));
  return ran;
}

const std::vector<Output>& Release::outputs() {
  if (!outputs_.empty()) return outputs_;
  std::vector<Output> all;
  for (const Words& row : table("outputs.txt")) {
    const fs::path file = row.at(1);
    const Words arguments(row.begin() + 2, row.end());
    const Ran ran = expect(std::stoi(row[0]), arguments);
    // `run` leaves the standard output to its program.
    all.push_back({file, arguments, text("written/outputs" / file),
                   arguments.at(0) == "run" ? ran.err : ran.out});
  }
  outputs_ = std::move(all);
  return outputs_;
}

std::deque<Release>& releases() {
  static std::deque<Release> all;
  if (all.empty()) {
    for (const auto& entry : fs::directory_iterator(RELEASES_DIR)) {
      if (fs::exists(entry.path() / "written")) all.emplace_back(entry.path());
    }
  }
  BOOST_TEST_REQUIRE(!all.empty());
  return all;
}

Words split(const std::string& text, char separator) {
  Words pieces;
  std::istringstream stream(text);
  for (std::string piece; std::getline(stream, piece, separator);) pieces.push_back(piece);
  return pieces;
}

std::string joined(const Words& words) {
  std::string text;
  for (const std::string& word : words) text += (text.empty() ? "" : " ") + word;
  return text;
}

}  // namespace heapvet::test::released
