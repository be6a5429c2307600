#include "cli/grade/store/lab_files.hpp"

namespace heapvet {
namespace {

bool is_built_in(const fs::path& path) {
  return *fs::weakly_canonical(path).lexically_relative(share_dir()).begin() != "..";
}

/// Any text that names a file beside the lab file counts, whichever key it has.
void collect_lab_files(const LabValue& value, std::set<fs::path>& files) {
  const auto add = [&](const fs::path& file) {
    std::error_code error;
    if (fs::is_regular_file(file, error)) files.insert(fs::absolute(file).lexically_normal());
  };
  add(value.file);
  if (value.kind == LabValue::Kind::Text) add(value.file.parent_path() / value.characters);
  for (const LabValue& child : value.children) collect_lab_files(child, files);
}

}  // namespace

std::set<fs::path> files_of_lab(const Lab& lab) {
  std::set<fs::path> files;
  for (const LabValue& layer : lab.layers) {
    if (!is_built_in(layer.file)) collect_lab_files(layer, files);
  }
  return files;
}

}  // namespace heapvet
