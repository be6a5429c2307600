#include "grading/store/fingerprint.hpp"

#include "base/text/decode.hpp"
#include "checker/find/submission.hpp"

namespace heapvet {
namespace {

bool is_built_in(const fs::path& path) {
  return *fs::weakly_canonical(path).lexically_relative(share_dir()).begin() != "..";
}

/// With the files that it includes, as BuildTree::add_lab_file finds them.
void collect_lab_file(const fs::path& file, std::set<fs::path>& files) {
  constexpr std::uintmax_t kLargestSource = std::uintmax_t{4} << 20U;
  std::error_code error;
  if (!fs::is_regular_file(file, error)) return;
  if (!files.insert(fs::absolute(file).lexically_normal()).second) return;
  if (file.extension() == ".toml" || fs::file_size(file) > kLargestSource) return;
  const std::string text = decode_text(read_file(file, kLargestSource));
  for (const Include& include : includes_in(text, tokenize(text))) {
    if (include.quoted) collect_lab_file(file.parent_path() / include.name, files);
  }
}

/// Any text that names a file beside the lab file counts, whichever key it has.
void collect_lab_files(const LabValue& value, std::set<fs::path>& files) {
  collect_lab_file(value.file, files);
  if (value.kind == LabValue::Kind::Text) {
    collect_lab_file(value.file.parent_path() / value.characters, files);
  }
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
