#include "cli/report/output.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "cli/error.hpp"

namespace heapvet {
namespace {

using RenderFormat = std::string (*)(const Report&);

std::map<std::string, RenderFormat>& registered_formats() {
  static std::map<std::string, RenderFormat> formats;
  return formats;
}

}  // namespace

FormatRegistration::FormatRegistration(const char* name, RenderFormat render) noexcept {
  registered_formats().emplace(name, render);
}

std::vector<std::string> format_names() {
  std::vector<std::string> names;
  for (const auto& format : registered_formats()) names.push_back(format.first);
  return names;
}

std::string render(const Report& report, const std::string& format) {
  const auto found = registered_formats().find(format);
  if (found == registered_formats().end()) {
    throw UserError(fmt::format("there is no format named '{}'", format));
  }
  return found->second(report);
}

const Part* part_of(const Report& report, const ReportedFinding& finding) {
  if (!report.prepared || finding.part >= report.prepared->parts.size()) return nullptr;
  return &report.prepared->parts[finding.part];
}

std::vector<std::string> notes_of(const Report& report) {
  std::vector<std::string> notes;
  const auto add = [&](const std::string& note) {
    if (note.empty() || std::find(notes.begin(), notes.end(), note) != notes.end()) return;
    notes.push_back(note);
  };
  if (report.prepared) {
    for (const std::string& note : report.prepared->notes) add(note);
    for (const Part& part : report.prepared->parts) add(part.build.how);
  }
  for (const std::string& note : report.notes) add(note);
  return notes;
}

}  // namespace heapvet
