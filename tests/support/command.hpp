#pragma once

#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

namespace heapvet::test {

std::filesystem::path source_dir();
std::filesystem::path build_dir();
std::string file_text(const std::filesystem::path& file);

inline bool mentions(const std::string& text, const std::string& part) {
  return text.find(part) != std::string::npos;
}

/// A temporary folder, removed with its contents.
class Scratch {
 public:
  Scratch();
  ~Scratch();
  Scratch(const Scratch&) = delete;
  Scratch& operator=(const Scratch&) = delete;

  const std::filesystem::path& path() const { return path_; }
  std::filesystem::path write(const std::filesystem::path& name, std::string_view text) const;

 private:
  std::filesystem::path path_;
};

struct Ran {
  int status = 0;  ///< The exit status, or 128 plus the signal.
  std::string out;
  std::string err;
};

/// Runs a program, with no shell between, and with a cache folder private to this test run.
Ran run(const std::vector<std::string>& arguments, const std::filesystem::path& folder = ".");
Ran run_heapvet(std::vector<std::string> arguments);

}  // namespace heapvet::test
