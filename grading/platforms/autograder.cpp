// `heapvet autograder`: a zip for Gradescope that holds this very installation, so that students
// are marked by the heapvet that their instructor tried, and the image builds in a minute.

#include "grading/platforms/platforms.hpp"

#include <fmt/core.h>
#include <gnu/libc-version.h>
#include <link.h>
#include <sys/utsname.h>

#include "base/archive/zip_writer.hpp"
#include "base/error.hpp"
#include "base/text/escape.hpp"
#include "grading/marks/marks.hpp"
#include "grading/store/fingerprint.hpp"

namespace heapvet {
namespace {

std::vector<fs::path> loaded_libraries() {
  std::vector<fs::path> libraries;
  dl_iterate_phdr(
      [](dl_phdr_info* library, std::size_t, void* list) {
        if (library->dlpi_name[0] == '/') {
          static_cast<std::vector<fs::path>*>(list)->emplace_back(library->dlpi_name);
        }
        return 0;
      },
      &libraries);
  return libraries;
}

/// Gradescope's system may be older than this one; setup.sh uses these where it must.
void add_libraries(ZipWriter& zip) {
  const fs::path folder = "heapvet/libexec/heapvet";
  for (const fs::path& library : loaded_libraries()) {
    zip.add_copy(folder / "lib" / library.filename(), library);
  }
  zip.add(folder / "lib/glibc-version", gnu_get_libc_version());
  if (!fs::exists(libexec_dir() / "driver-i386")) return;
  for (const char* name :
       {"ld-linux.so.2", "libc.so.6", "libm.so.6", "libgcc_s.so.1", "libstdc++.so.6"}) {
    for (const fs::path place : {"/usr/lib32", "/usr/lib/i386-linux-gnu"}) {
      if (!fs::exists(place / name)) continue;
      zip.add_copy(folder / "lib32" / name, place / name);
      break;
    }
  }
}

/// Returns what --lab must be there. The files keep their places relative to each other.
std::string add_lab(ZipWriter& zip, const std::string& name, const Lab& lab) {
  const std::set<fs::path> files = files_of_lab(lab);
  if (files.empty()) return lab.name;
  fs::path top = files.begin()->parent_path();
  for (const fs::path& file : files) {
    while (*file.lexically_relative(top).begin() == "..") top = top.parent_path();
  }
  for (const fs::path& file : files) zip.add_copy("lab" / file.lexically_relative(top), file);
  return "lab" / fs::absolute(name).lexically_normal().lexically_relative(top);
}

void expect_gradescope_processor() {
  utsname system = {};
  uname(&system);
  if (std::string_view(system.machine) == "x86_64") return;
  throw UserError("Gradescope runs x86-64 programs and this heapvet is built for {}",
                  system.machine);
}

}  // namespace

int write_autograder(const CheckOptions& options, fs::path out) {
  expect_gradescope_processor();
  const std::shared_ptr<const Lab> lab = load_lab(options.lab);
  const Marks blank = award_marks(Report(), rubric_of(lab.get()), {});

  ZipWriter zip;
  for (const char* script : {"setup.sh", "run_autograder"}) {
    zip.add(script, read_file(share_dir() / "gradescope" / script, 1U << 20U), true);
  }
  zip.add_copy("heapvet/bin/heapvet", own_program());
  zip.add_copy("heapvet/libexec/heapvet", libexec_dir());
  zip.add_copy("heapvet/share/heapvet", share_dir());
  add_libraries(zip);
  zip.add("clang-version", fmt::format("{}\n", __clang_major__));

  std::vector<std::string> words = {"--lab", add_lab(zip, options.lab, *lab), "--seed",
                                    std::to_string(options.seed)};
  if (options.budget != 0) words.insert(words.end(), {"--budget", std::to_string(options.budget)});
  if (options.bits != 0) words.insert(words.end(), {"--bits", std::to_string(options.bits)});
  if (options.strict) words.emplace_back("--strict");
  zip.add("options", fmt::format("# Version 1. For `heapvet check`; paths start from this folder.\n"
                                 "options=({})\n",
                                 shell_command(words)));

  std::error_code error;
  if (fs::is_directory(out, error) || out.extension() != ".zip") out /= "autograder.zip";
  write_file(out, zip.finish());
  fmt::print(
      "Wrote {}. Upload it under Configure Autograder, on Ubuntu 22.04, and set the\n"
      "assignment's autograder points to {}.\n",
      terminal_line(out.string()), points_text(blank.most()));
  return kPassed;
}

}  // namespace heapvet
