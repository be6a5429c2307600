#include "tests/support/samples.hpp"

#include <toml++/toml.h>

#include <algorithm>
#include <fstream>
#include <sstream>
#include <stdexcept>

namespace heapvet::test {
namespace {

namespace fs = std::filesystem;

const fs::path kSamplesFolder = HEAPVET_SAMPLES_DIR;

std::vector<fs::path> folders_in(const fs::path& parent) {
  std::vector<fs::path> folders;
  for (const auto& entry : fs::directory_iterator(parent)) {
    if (entry.is_directory()) folders.push_back(entry.path());
  }
  std::sort(folders.begin(), folders.end());
  return folders;
}

}  // namespace

std::vector<std::string> sampled_labs() {
  std::vector<std::string> labs;
  for (const fs::path& folder : folders_in(kSamplesFolder)) labs.push_back(folder.filename());
  return labs;
}

std::vector<fs::path> samples_of(const std::string& lab) {
  return folders_in(kSamplesFolder / lab);
}

std::vector<Fault> faults_of(const std::string& lab, const std::string& file) {
  const toml::table listed = toml::parse_file((kSamplesFolder / lab / file).string());
  std::vector<Fault> faults;
  for (const toml::node& node : *listed.at("fault").as_array()) {
    const toml::table& table = *node.as_table();
    const auto text = [&](const char* key) { return table.at(key).value<std::string>().value(); };
    Fault fault{lab,          text("name"),   text("sample"), text("file"), text("function"),
                text("find"), text("replace")};
    for (const toml::node& rule : *table.at("rules").as_array()) {
      fault.rules.push_back(rule.value<std::string>().value());
    }
    fault.verdict = table["verdict"].value_or(fault.verdict);
    if (const auto budget = table["budget"].value<long>()) fault.budget = std::to_string(*budget);
    faults.push_back(std::move(fault));
  }
  return faults;
}

unsigned materialise(const Fault& fault, const fs::path& folder) {
  fs::create_directories(folder);
  fs::copy(kSamplesFolder / fault.lab / fault.sample, folder,
           fs::copy_options::recursive | fs::copy_options::overwrite_existing);
  return plant(fault, folder);
}

unsigned plant(const Fault& fault, const fs::path& folder) {
  std::ostringstream contents;
  contents << std::ifstream(folder / fault.file).rdbuf();
  std::string text = contents.str();
  const std::size_t at = text.find(fault.find);
  if (at == std::string::npos || at != text.rfind(fault.find)) {
    throw std::runtime_error(fault.name + ": its `find` must occur exactly once in " + fault.file);
  }
  std::ofstream(folder / fault.file) << text.replace(at, fault.find.size(), fault.replace);
  text.resize(at);
  return 1 + static_cast<unsigned>(std::count(text.begin(), text.end(), '\n'));
}

}  // namespace heapvet::test
