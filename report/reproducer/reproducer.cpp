#include "report/reproducer/reproducer.hpp"

#include <fmt/core.h>

#include "base/lists.hpp"
#include "base/text/escape.hpp"
#include "invariants/assert.hpp"
#include "report/text/layout.hpp"

namespace heapvet {
namespace {

std::string comment_paragraph(const std::string& text) {
  std::string out = "//\n";
  for (const std::string& line : split(folded("   ", terminal_line(text), 3), '\n'))
    out += "// " + c_comment_text(line.substr(3)) + '\n';
  return out;
}

}  // namespace

std::string reproducer_source(const Build& build, const ReportedFinding& finding,
                              const fs::path& file, const fs::path& support) {
  HEAPVET_ASSERT(!build.sources.empty());
  const SourceFile& main = build.sources.front();
  const bool original = builds_original(main);
  const fs::path allocator =
      original ? main.original : support.filename() / saved_copy(build, main);
  // A quoted word holds no line end and does not end in a backslash, so the comment stays one line.
  std::string out = "// ";
  if (file.has_parent_path()) {
    out += "cd " + shell_word(file.parent_path().lexically_normal().string()) + " && ";
  }
  out +=
      shell_command({"bash", support.filename() / "build.sh", file.filename(), allocator}) + '\n';
  out += comment_paragraph(
      fmt::format("{}[{}]: {}", name_of(finding.severity), finding.rule->name, finding.message));
  out += comment_paragraph(fmt::format(
      "The line at the top builds ./{0}, which exits with 1 while the problem is there. "
      "`gdb -ex run -ex backtrace ./{0}` stops where it shows.",
      file.stem().string()));
  if (!original) {
    out += comment_paragraph(
        "It compiles the copy of your file that it names, as heapvet checked it. Edit that copy, "
        "or name another file in its place.");
  }
  if (build.i386) {
    out += comment_paragraph(
        "It is a 32-bit program. If your kernel refuses it, run it with qemu-i386.");
  }
  return out + '\n' + reproducer_program(build, finding);
}

}  // namespace heapvet
