#include "checker/find/author.hpp"

#include <array>
#include <nlohmann/json.hpp>

#include "base/lists.hpp"
#include "base/text/decode.hpp"

namespace heapvet {
namespace {

std::string command_in_database(const std::string& text, const fs::path& source) try {
  for (const nlohmann::json& entry : nlohmann::json::parse(text)) {
    if (fs::path(entry.at("file").get<std::string>()).filename() != source.filename()) continue;
    std::string command = entry.value("command", "");
    for (const std::string& word : entry.value("arguments", std::vector<std::string>()))
      command += ' ' + word;
    return command;
  }
  return "";
} catch (const nlohmann::json::exception&) {
  return "";
}

/// Only what holds for the whole folder, whatever the options: nothing under an `if`, and nothing
/// for one target, which may be a test.
std::string command_in_cmake(const std::string& text, const fs::path& source) {
  std::string code;
  for (const std::string& line : split(text, '\n')) code += line.substr(0, line.find('#')) + ' ';
  std::erase(code, '"');
  std::string command;
  int conditions = 0;
  for (std::string call : split(code, ')')) {
    std::ranges::replace(call, '(', ' ');
    std::istringstream words(call);
    std::string name;
    std::string word;
    words >> name;
    name = lower_case(name);
    conditions += (name == "if" ? 1 : 0) - (name == "endif" ? 1 : 0);
    const bool defines = name == "add_compile_definitions";
    const bool sets_flags = name == "set" && words >> word &&
                            word == (is_cxx_name(source) ? "CMAKE_CXX_FLAGS" : "CMAKE_C_FLAGS");
    if (conditions != 0 ||
        !(defines || sets_flags || name == "add_definitions" || name == "add_compile_options"))
      continue;
    while (words >> word) command += (defines && !word.starts_with("-D") ? " -D" : " ") + word;
  }
  return command;
}

/// A value that a shell would rewrite is left out, as we cannot know what it becomes.
bool is_plain_define(const std::string& word) {
  const auto plain = [](unsigned char mark) {
    return std::isalnum(mark) != 0 || contains(std::string_view("_=-+."), mark);
  };
  return word.size() > 2 && word.starts_with("-D") && std::ranges::all_of(word, plain) &&
         (std::isalpha(static_cast<unsigned char>(word[2])) != 0 || word[2] == '_');
}

AuthorBuild build_of(const std::string& command, const fs::path& file) {
  constexpr std::size_t kMostDefines = 64;
  AuthorBuild build{.file = file};
  std::istringstream words(command);
  for (std::string word; words >> word;) {
    if (std::string name; word == "-D" && words >> name) word += name;
    if (is_plain_define(word) && build.defines.size() < kMostDefines) add_once(build.defines, word);
    if (word == "-m32" || word == "-m64") build.bits = word == "-m32" ? 32 : 64;
    if (contains(std::array{"-O", "-O0", "-O1", "-O2", "-O3", "-Og", "-Os"}, word))
      build.optimisation = word;
    build.clang |= fs::path(word).filename().string().starts_with("clang");
  }
  return build;
}

}  // namespace

AuthorBuild author_build(Submission& submission, const SubmittedFile& main) {
  constexpr std::pair<const char*, std::string (*)(const std::string&, const fs::path&)>
      kReaders[] = {{"GNUmakefile", command_in_makefile},
                    {"makefile", command_in_makefile},
                    {"Makefile", command_in_makefile},
                    {"compile_commands.json", command_in_database},
                    {"CMakeLists.txt", command_in_cmake}};
  for (fs::path folder = main.relative; !folder.empty();) {
    folder = folder.parent_path();
    for (const auto& [name, read] : kReaders) {
      if (const auto text = submission.text_of(folder / name))
        return build_of(read(*text, main.relative), folder / name);
    }
  }
  return {};
}

}  // namespace heapvet
