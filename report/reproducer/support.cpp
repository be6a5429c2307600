#include "report/reproducer/reproducer.hpp"

#include <fmt/core.h>

#include "base/error.hpp"
#include "base/lists.hpp"
#include "base/text/escape.hpp"

namespace heapvet {
namespace {

constexpr std::uintmax_t kLargestSupportFile = std::uintmax_t{16} << 20U;

constexpr std::string_view kBuildScriptOpening = R"bash(#!/usr/bin/env bash
# usage: bash build.sh REPRODUCER.c [FILE]
# Builds REPRODUCER with the submission as it is now, or with FILE in place of its main file.
set -euo pipefail
reproducer=$(realpath -- "$1")
main=${2:+$(realpath -- "$2")}
program=${reproducer%.c}
cd "$(dirname -- "$0")"
mkdir -p built

# Sources are compiled as copies, so that each #include finds what it found under heapvet.
rm -rf built/tree
cp -R tree built/tree
)bash";

constexpr std::string_view kCompileTogether = R"bash(together() {{
  [[ $1.o -nt $2 ]] && return
  printf '#include "%s"\n' "${{@:2}}" >"$1"
  {} -fPIC -fno-builtin -fno-stack-protector -U_FORTIFY_SOURCE -D_GNU_SOURCE= -I. -w -c "$1" -o "$1.o"
}}
together built/kit.c kit/*.c
)bash";

constexpr std::string_view kLinkProgram = R"bash(
# The stand-ins have libc's own names, so they stay private to a shared object.
{0} {1} -Wl,--version-script=labs/runtime/link/exports.map \
  -Wl,-soname,"${{program##*/}}.so" -o "$program.so"
{0} -g -fPIE -pie -I. -Ikit "$reproducer" built/kit.c.o "$program.so" -rdynamic \
  -Wl,-rpath,"\$ORIGIN" -o "$program"
)bash";

void copy_support_file(const fs::path& from, const fs::path& to) {
  write_file(to, read_file(from, kLargestSupportFile));
}

void copy_support_folder(const fs::path& from, const fs::path& to) {
  for (const auto& entry : fs::recursive_directory_iterator(from)) {
    const fs::path& file = entry.path();
    if (!entry.is_regular_file() || file.extension() == ".o" || file.extension() == ".so") continue;
    copy_support_file(file, to / file.lexically_relative(from));
  }
}

/// Without what a compiler takes alike in any 8-bit encoding, and with either line end.
std::string ascii_skeleton(std::string text) {
  for (std::size_t at = 0; at + 1 < text.size(); ++at) {
    if (text[at] == '\r' && text[at + 1] == '\n') text[at] = '\xFF';
  }
  std::erase_if(text, [](unsigned char byte) { return byte > 127; });
  return text;
}

/// Writes build.sh from a Recipe. The script repeats heapvet's own compiler commands, with their
/// paths moved into the support folder and the kit in place of the driver.
class BuildScript {
 public:
  explicit BuildScript(const Build& build) : build_(build), recipe_(build.recipe) {}

  std::string text() {
    out_ = kBuildScriptOpening;
    take_sources();
    out_ += "\n# The allocator. Each of its loads and stores calls kit/watch.c first.\n";
    std::vector<std::string> objects;
    for (const Recipe::Unit& unit : recipe_.units) {
      objects.push_back(fmt::format("built/unit{}.o", objects.size()));
      out_ += fmt::format("{} \"${{names[@]}}\" -w -c {} -o {}\n", compiler(flags_of(unit)),
                          shell_word(moved(unit.source)), objects.back());
    }
    out_ += "\n# Stand-ins for libc, and the checks. A debugger steps over both.\n";
    out_ += fmt::format(kCompileTogether, compiler({}));
    for (const char* extension : {".c", ".cpp"}) {
      std::vector<std::string> sources;
      for (const fs::path& source : recipe_.runtime) {
        if (source.extension() == extension) sources.push_back(moved(source));
      }
      if (sources.empty()) continue;
      objects.push_back(fmt::format("built/runtime{}.o", extension));
      out_ += fmt::format("together built/runtime{} {}\n", extension, shell_command(sources));
    }
    append(objects, recipe_.link_flags);
    out_ += fmt::format(kLinkProgram, compiler({}), shell_command(objects));
    return out_;
  }

 private:
  /// A path of the recipe's, as the script finds it; any other word stays as it is.
  std::string moved(const std::string& word) const {
    const std::pair<std::string, const char*> moves[] = {
        {build_.module.parent_path(), "built/tree"}, {share_dir(), "."}};
    for (const auto& [from, to] : moves) {
      if (word.starts_with(from)) return to + word.substr(from.size());
    }
    return word;
  }

  std::string compiler(std::vector<std::string> flags) const {
    if (build_.i386) flags.insert(flags.begin(), "-m32");
    flags.insert(flags.begin(), recipe_.compiler);
    return shell_command(flags);
  }

  std::vector<std::string> flags_of(const Recipe::Unit& unit) const {
    std::vector<std::string> flags;
    for (const auto* words : {&unit.flags, &unit.instrumentation}) {
      for (const std::string& word : *words) {
        if (!word.starts_with("-fsanitize-coverage")) flags.push_back(moved(word));
      }
    }
    return flags;
  }

  /// `names` makes the debugger show the user's own files, not the copies.
  void take_sources() {
    out_ +=
        "names=()\ntake() {\n  cp -- \"$1\" \"$2\"\n"
        "  names+=(\"-fdebug-prefix-map=$2=$1\" \"-fdebug-prefix-map=./$2=$1\")\n}\n";
    for (const SourceFile& source : build_.sources) {
      const std::string copy = shell_word(moved(source.copy));
      const std::string own = builds_original(source)
                                  ? shell_word(source.original.string())
                                  : "\"$PWD\"/" + shell_word(saved_copy(build_, source).string());
      if (&source == &build_.sources.front()) {
        out_ += fmt::format("[[ $main ]] || main={}\ntake \"$main\" {}\n", own, copy);
      } else {
        out_ += fmt::format("[[ ! -f {0} ]] || take {0} {1}\n", own, copy);
      }
    }
  }

  const Build& build_;
  const Recipe& recipe_;
  std::string out_;
};

}  // namespace

bool builds_original(const SourceFile& source) {
  try {
    return !source.original.empty() &&
           ascii_skeleton(read_file(source.original, kLargestSupportFile)) ==
               ascii_skeleton(read_file(source.copy, kLargestSupportFile));
  } catch (const UserError&) {
    return false;
  }
}

fs::path saved_copy(const Build& build, const SourceFile& source) {
  return "tree" / source.copy.lexically_relative(build.module.parent_path());
}

void write_support(const Build& build, const fs::path& folder) {
  copy_support_folder(build.module.parent_path(), folder / "tree");
  copy_support_folder(share_dir() / "reproducer", folder / "kit");
  copy_support_folder(share_dir() / "labs/runtime", folder / "labs/runtime");
  for (const char* header : {"labs/abi.h", "labs/view.h"}) {
    copy_support_file(share_dir() / header, folder / header);
  }
  write_file(folder / "build.sh", BuildScript(build).text());
}

}  // namespace heapvet
