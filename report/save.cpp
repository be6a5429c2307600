#include "report/report.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cctype>

#include "base/text/numbers.hpp"
#include "harness/trace/text.hpp"
#include "report/reproducer/reproducer.hpp"

namespace heapvet {
namespace {

/// A short piece of a file name that needs no quoting.
std::string plain_file_name(std::string name) {
  constexpr std::size_t kLongest = 40;
  name.resize(std::min(name.size(), kLongest));
  const auto awkward = [](unsigned char letter) { return letter > 127 || !std::isalnum(letter); };
  std::ranges::replace_if(name, awkward, '-');
  name.erase(0, name.find_first_not_of('-'));
  return name.empty() ? "unnamed" : name;
}

/// One folder a subject: the hash keeps two students' mm.c apart.
fs::path default_findings_folder(const std::string& subject) {
  std::error_code error;
  if (!fs::exists(subject, error)) return cache_dir() / "out" / plain_file_name(subject);
  const fs::path place = fs::canonical(subject, error);
  return cache_dir() / "out" /
         (plain_file_name(place.stem()) + '-' + checksum_text(place.native()));
}

std::string finding_file_stem(const Report& report, const ReportedFinding& finding) {
  std::string stem(finding.rule->name);
  if (finding.trigger) stem += fmt::format("-{}", name_of(*finding.trigger));
  const Part* part = report.part_of(finding);
  if (part != nullptr && !part->name.empty()) stem = plain_file_name(part->name) + "-" + stem;
  // A replay must overwrite neither its input nor the shrunk trace that a check saved.
  return finding.input.empty() ? stem : "replay-" + stem;
}

/// Whether saving under this name would overwrite a replayed trace or the user's own source.
bool is_an_input(const Report& report, const fs::path& folder, const std::string& stem) {
  std::error_code error;
  for (const ReportedFinding& finding : report.findings) {
    if (fs::equivalent(finding.input, folder / (stem + ".trace"), error)) return true;
  }
  if (!report.prepared) return false;
  for (const Part& part : report.prepared->parts) {
    for (const SourceFile& source : part.build.sources) {
      if (fs::equivalent(source.original, folder / (stem + ".c"), error)) return true;
    }
  }
  return false;
}

/// A variant has no source to build, and its trace is all that it needs.
void save_reproducers(Report& report, const fs::path& folder, bool to_send) {
  std::set<std::size_t> supported;
  for (ReportedFinding& finding : report.findings) {
    const Part* part = report.part_of(finding);
    if (part == nullptr || part->build.sources.empty() || finding.only_with) continue;
    const fs::path support =
        folder / (part->name.empty() ? "support" : "support-" + plain_file_name(part->name));
    Build build = part->build;
    if (to_send) {
      for (SourceFile& source : build.sources) source.original.clear();
    }
    if (supported.insert(finding.part).second) write_support(build, support);
    const fs::path file = fs::path(finding.trace_file).replace_extension(".c");
    write_file(file, reproducer_source(build, finding,
                                       to_send ? file.filename() : fs::absolute(file), support));
    finding.reproducer_file = file;
  }
}

void save_files(Report& report, const fs::path& out, bool to_send) {
  if (report.findings.empty()) return;
  try {
    const fs::path folder = out.empty() ? default_findings_folder(report.subject) : out;
    std::set<std::string> taken;
    for (ReportedFinding& finding : report.findings) {
      const std::string first_choice = finding_file_stem(report, finding);
      std::string stem = first_choice;
      for (int copy = 2; !taken.insert(stem).second || is_an_input(report, folder, stem); ++copy) {
        stem = fmt::format("{}-{}", first_choice, copy);
      }
      write_file(folder / (stem + ".trace"), to_file_text(finding.trace));
      finding.trace_file = folder / (stem + ".trace");
    }
    save_reproducers(report, folder, to_send);
  } catch (const std::runtime_error& error) {
    report.notes.emplace_back(note::NotSaved{error.what()});
  }
}

}  // namespace

void save_findings(Report& report, const fs::path& out) { save_files(report, out, false); }

void save_findings_to_send(Report& report) { save_files(report, ".", true); }

}  // namespace heapvet
