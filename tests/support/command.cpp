#include "tests/support/command.hpp"

#include <sys/wait.h>
#include <unistd.h>

#include <cstdio>
#include <cstdlib>
#include <fstream>
#include <sstream>
#include <stdexcept>

namespace heapvet::test {

std::filesystem::path source_dir() { return HEAPVET_SOURCE_DIR; }
std::filesystem::path build_dir() { return HEAPVET_BUILD_DIR; }

std::string file_text(const std::filesystem::path& file) {
  const std::ifstream in(file, std::ios::binary);
  if (!in) throw std::runtime_error("cannot read " + file.string());
  std::ostringstream text;
  text << in.rdbuf();
  return text.str();
}

Scratch::Scratch() {
  std::string name = std::filesystem::temp_directory_path() / "heapvet-test-XXXXXX";
  if (mkdtemp(name.data()) == nullptr) throw std::runtime_error("cannot create " + name);
  path_ = name;
}

Scratch::~Scratch() {
  std::error_code ignored;
  std::filesystem::remove_all(path_, ignored);
}

std::filesystem::path Scratch::write(const std::filesystem::path& name,
                                     std::string_view text) const {
  auto file = path_ / name;
  std::filesystem::create_directories(file.parent_path());
  std::ofstream(file, std::ios::binary) << text;
  return file;
}

Ran run(const std::vector<std::string>& arguments, const std::filesystem::path& folder) {
  static const Scratch cache;
  const Scratch streams;
  const auto out = streams.write("out", "");
  const auto err = streams.write("err", "");
  std::vector<char*> argv;
  argv.reserve(arguments.size() + 1);
  for (const auto& argument : arguments) argv.push_back(const_cast<char*>(argument.c_str()));
  argv.push_back(nullptr);

  std::fflush(nullptr);
  const pid_t child = fork();
  if (child == 0) {
    // NOLINTNEXTLINE(concurrency-mt-unsafe): there is one thread.
    setenv("XDG_CACHE_HOME", cache.path().c_str(), 1);
    if (std::freopen("/dev/null", "r", stdin) && std::freopen(out.c_str(), "w", stdout) &&
        std::freopen(err.c_str(), "w", stderr) && chdir(folder.c_str()) == 0) {
      execvp(argv[0], argv.data());
    }
    _exit(127);
  }
  int status = 0;
  waitpid(child, &status, 0);
  return {WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status), file_text(out),
          file_text(err)};
}

Ran run_heapvet(std::vector<std::string> arguments) {
  arguments.insert(arguments.begin(), build_dir() / "bin/heapvet");
  return run(arguments);
}

}  // namespace heapvet::test
