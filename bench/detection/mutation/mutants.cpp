#include "bench/detection/mutation/mutants.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <random>

#include "base/error.hpp"
#include "base/text/numbers.hpp"
#include "checker/lab/value.hpp"

namespace heapvet {
namespace {

constexpr std::uintmax_t kLargestSource = std::uintmax_t{1} << 20U;

std::string on_one_line(std::string_view text) {
  std::string line;
  for (const char character : text) {
    const bool blank = character == ' ' || character == '\n' || character == '\t';
    if (!blank || (!line.empty() && line.back() != ' ')) line += blank ? ' ' : character;
  }
  return line;
}

std::string describe_change(std::string_view source, const Mutation& mutation) {
  const std::size_t start = source.rfind('\n', mutation.offset) + 1;
  const std::size_t end = mutation.offset + mutation.length;
  return on_one_line(fmt::format("{}[{} => {}]{}", source.substr(start, mutation.offset - start),
                                 source.substr(mutation.offset, mutation.length),
                                 mutation.replacement,
                                 source.substr(end, source.find('\n', end) - end)));
}

void add_mutants(const Sample& sample, const fs::path& file, std::vector<Mutant>& mutants) {
  const std::string source = read_file(sample.folder / file, kLargestSource);
  std::map<std::string, int> seen;
  for (Mutation& mutation : mutations_of(source)) {
    const std::string change = describe_change(source, mutation);
    const std::string key =
        fmt::format("{}/{} {} {}", sample.name(), file.string(), change, seen[change]++);
    const std::string_view above = std::string_view(source).substr(0, mutation.offset);
    const auto line = static_cast<unsigned>(std::count(above.begin(), above.end(), '\n') + 1);
    mutants.push_back({checksum_text(key), sample, file, line, change, std::move(mutation)});
  }
}

}  // namespace

std::map<std::string, std::vector<Sample>> correct_samples(const std::vector<std::string>& only) {
  std::map<std::string, std::vector<Sample>> samples;
  for (const fs::path& lab : entries_of(fs::path(HEAPVET_SOURCE_DIR) / "tests/samples")) {
    const std::string name = lab.filename();
    if (!fs::is_directory(lab) || (!only.empty() && std::ranges::count(only, name) == 0)) continue;
    for (const fs::path& folder : entries_of(lab)) {
      if (fs::is_directory(folder)) samples[name].push_back({name, folder});
    }
  }
  for (const std::string& name : only) {
    if (!samples.contains(name)) throw UserError("the lab {} has no samples", name);
  }
  return samples;
}

void Mutant::write_to(const fs::path& folder) const {
  fs::copy(sample.folder, folder, fs::copy_options::recursive);
  write_file(folder / file, mutated(read_file(sample.folder / file, kLargestSource), mutation));
}

std::vector<Mutant> drawn_mutants(const std::vector<Sample>& samples, std::uint64_t draw) {
  std::vector<Mutant> mutants;
  for (const Sample& sample : samples) {
    for (const auto& entry : fs::recursive_directory_iterator(sample.folder)) {
      const fs::path& file = entry.path();
      const fs::path extension = file.extension();
      if (extension == ".c" || extension == ".cc" || extension == ".cpp") {
        add_mutants(sample, file.lexically_relative(sample.folder), mutants);
      }
    }
  }
  std::ranges::sort(mutants, {}, [&](const Mutant& mutant) {
    return std::mt19937_64(std::stoull(mutant.id, nullptr, 16) + (draw << 32U))();
  });
  return mutants;
}

Labels read_labels() {
  const LabValue file = read_toml(fs::path(HEAPVET_SOURCE_DIR) / "bench/detection/survivors.toml");
  file.allow_only({"version", "equivalent", "legal", "missed"});
  const LabValue* version = file.find("version");
  if (version == nullptr || version->integer() != 1) file.refuse("version must be 1");
  Labels labels;
  for (const LabValue& kind : file.entries()) {
    if (&kind == version) continue;
    for (const LabValue& label : kind.entries()) labels[label.key] = kind.key;
  }
  return labels;
}

}  // namespace heapvet
