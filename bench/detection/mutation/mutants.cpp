#include "bench/detection/mutation/mutants.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <boost/crc.hpp>
#include <random>
#include <set>

#include "base/error.hpp"

namespace heapvet {
namespace {

constexpr std::uintmax_t kLargestSource = std::uintmax_t{1} << 20U;

std::set<fs::path> entries_of(const fs::path& folder) {
  return {fs::directory_iterator(folder), fs::directory_iterator()};
}

std::uint32_t checksum_of(std::string_view text) {
  boost::crc_32_type checksum;
  checksum.process_bytes(text.data(), text.size());
  return checksum.checksum();
}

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
    mutants.push_back(
        {fmt::format("{:08x}", checksum_of(key)), sample, file, line, change, std::move(mutation)});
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
    if (!samples.contains(name)) throw UserError(fmt::format("the lab {} has no samples", name));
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
  std::map<std::uint64_t, Mutant> by_lot;
  for (Mutant& mutant : mutants) {
    std::mt19937_64 lots(std::stoull(mutant.id, nullptr, 16) + (draw << 32U));
    by_lot.emplace(lots(), std::move(mutant));
  }
  mutants.clear();
  for (auto& [lot, mutant] : by_lot) mutants.push_back(std::move(mutant));
  return mutants;
}

}  // namespace heapvet
