#pragma once

#include <deque>
#include <filesystem>
#include <nlohmann/json.hpp>
#include <string>
#include <vector>

#include "tests/support/command.hpp"

namespace heapvet::test::released {

namespace fs = std::filesystem;
using Json = nlohmann::json;
using Words = std::vector<std::string>;

/// What one command line printed in the release, and what it prints now.
struct Output {
  fs::path file;
  Words arguments;
  std::string stored;
  std::string fresh;
};

/// A scratch copy of one release's folder, in which the command under test runs.
class Release {
 public:
  explicit Release(const fs::path& original);

  const fs::path& folder() const { return folder_; }
  std::string text(const fs::path& file) const { return file_text(folder_ / file); }
  Json json(const fs::path& file) const { return Json::parse(text(file)); }
  /// The words of each line that is no comment.
  std::vector<Words> table(const fs::path& file) const;
  /// Every file under a folder, relative to it.
  std::vector<fs::path> files_under(const fs::path& subfolder) const;
  void copy(const fs::path& from, const fs::path& to) const;

  /// Runs heapvet, and fails the test unless it exits with that status.
  Ran expect(int status, const Words& arguments) const;
  /// Those of outputs.txt, which are run once.
  const std::vector<Output>& outputs();

 private:
  Scratch scratch_;
  fs::path folder_;
  std::vector<Output> outputs_;
};

std::deque<Release>& releases();

Words split(const std::string& text, char separator);
std::string joined(const Words& words);

}  // namespace heapvet::test::released
