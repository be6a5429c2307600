#include "checker/lab/lab.hpp"

#include <fmt/core.h>

#include "base/error.hpp"
#include "base/text/decode.hpp"
#include "checker/lab/settings.hpp"

namespace heapvet {
namespace {

constexpr std::int64_t kLabVersion = 1;
constexpr std::size_t kDeepestExtension = 16;

std::set<fs::path> built_in_folders() {
  std::set<fs::path> folders = entries_of(share_dir() / "labs");
  std::erase_if(folders, [](const fs::path& folder) { return !fs::exists(folder / "lab.toml"); });
  if (folders.empty()) throw UserError("heapvet's labs are missing from {}", share_dir().string());
  return folders;
}

/// A built-in name wins over a folder of that name, which is more likely a submission.
fs::path locate_lab(const std::string& name, const fs::path& relative_to) {
  std::string names;
  for (const fs::path& folder : built_in_folders()) {
    if (folder.filename() == lower_case(name)) return folder;
    names += (names.empty() ? "" : ", ") + folder.filename().string();
  }
  std::error_code error;
  if (fs::exists(relative_to / name, error)) return relative_to / name;
  throw UserError("{}: no such lab or lab file; the labs are {}", name, names);
}

LabValue read_layer(const fs::path& path) {
  if (!fs::is_directory(path)) return read_toml(path);
  LabValue layer{.file = path};
  for (const fs::path& file : entries_of(path)) {
    if (file.extension() == ".toml") layer.merge(read_toml(file));
  }
  return layer;
}

void add_layers(const fs::path& path, std::size_t depth, Lab& lab) {
  LabValue layer = read_layer(path);
  const LabValue* version = layer.find("version");
  if (version == nullptr) layer.refuse("a lab file starts with `version = 1`");
  if (version->integer() != kLabVersion) {
    version->refuse(fmt::format("this heapvet reads lab files of version {}, not {}", kLabVersion,
                                version->integer()));
  }
  validate_layer(layer);
  if (const LabValue* base = layer.find("extends")) {
    if (depth == kDeepestExtension) base->refuse("these labs extend each other in a circle");
    fs::path base_path;
    try {
      base_path = locate_lab(base->text(), base->file.parent_path());
    } catch (const UserError& error) {
      if (base->kind != LabValue::Kind::Text) throw;
      base->refuse(error.what());
    }
    add_layers(base_path, depth + 1, lab);
  }
  const LabValue* name = layer.find("name");
  const bool named = name != nullptr && !name->text().empty();
  lab.name = named ? name->text() : fs::weakly_canonical(path).stem().string();
  if (const LabValue* title = layer.find("title")) lab.title = title->text();
  lab.layers.push_back(std::move(layer));
}

std::shared_ptr<const Lab> read_lab(const fs::path& path) {
  auto lab = std::make_shared<Lab>();
  add_layers(path, 0, *lab);
  return lab;
}

}  // namespace

LabValue Lab::table(std::string_view key) const {
  LabValue merged{.key = std::string(key), .file = layers.back().file};
  for (const LabValue& layer : layers) {
    if (const LabValue* table = layer.find(key)) {
      merged.merge(*table);
      merged.file = table->file;
      merged.line = table->line;
    }
  }
  return merged;
}

std::shared_ptr<const Lab> load_lab(const std::string& name_or_path) {
  return read_lab(locate_lab(name_or_path, {}));
}

std::vector<std::shared_ptr<const Lab>> built_in_labs() {
  std::vector<std::shared_ptr<const Lab>> labs;
  for (const fs::path& folder : built_in_folders()) labs.push_back(read_lab(folder));
  return labs;
}

}  // namespace heapvet
