#include "cli/check/blame/symbols.hpp"

#include <fmt/core.h>

#include <nlohmann/json.hpp>
#include <sstream>

#include "cli/check/driver.hpp"
#include "cli/sandbox/process.hpp"

namespace heapvet {
namespace {

std::optional<fs::path> find_symbolizer() {
  for (int version = 30; version >= 14; --version) {
    if (auto found = find_program(fmt::format("llvm-symbolizer-{}", version))) return found;
  }
  return find_program("llvm-symbolizer");
}

/// The name that reports use for a compiled file, or nothing if it is not the subject's own.
std::optional<std::string> shown_name(const Build& build, const std::string& compiled) {
  if (!build.variant.empty()) {
    const std::size_t folder = compiled.rfind("allocators/");
    return folder == std::string::npos ? std::nullopt : std::optional(compiled.substr(folder));
  }
  const fs::path path = fs::path(compiled).lexically_normal();
  for (const SourceFile& source : build.sources) {
    if (source.copy.lexically_normal() == path) return source.shown;
  }
  return std::nullopt;
}

/// Without a C++ name's result type, template arguments and parameters.
std::string plain_name(std::string_view function) {
  constexpr std::string_view kUnnamed = "(anonymous namespace)::";
  std::string name;
  for (unsigned depth = 0; !function.empty(); function.remove_prefix(1)) {
    if (function.starts_with(kUnnamed)) function.remove_prefix(kUnnamed.size());
    const char next = function.empty() ? '(' : function[0];
    if ((next == '(' || next == '.') && depth == 0) break;  // GCC numbers nested functions.
    if (next == '<') ++depth;
    if (depth == 0) name += next;
    if (next == '>' && depth > 0) --depth;
    if (next == ' ' && depth == 0 && !name.ends_with("operator ")) name.clear();
  }
  return name.starts_with("heapvet::") ? name.substr(name.find(':') + 2) : name;
}

}  // namespace

bool Symbols::available() { return find_symbolizer().has_value(); }

Symbols::Symbols(const Build& build, const std::set<Address>& addresses) {
  const auto symbolizer = find_symbolizer();
  if (!symbolizer || addresses.empty()) return;
  const fs::path module = module_of(build);
  ProcessRequest request{.arguments = {*symbolizer, "--output-style=JSON", "--obj", module}};
  for (const Address address : addresses) request.input += fmt::format("{:#x}\n", address);
  request.confinement = Confinement{{module.parent_path()}};
  request.cpu_seconds = 20;
  request.output_bytes = std::uint64_t{64} << 20U;

  std::istringstream lines(run_process(request).out);
  std::map<std::string, std::optional<std::string>> shown;
  std::string line;
  for (auto address = addresses.begin(); address != addresses.end() && std::getline(lines, line);
       ++address) {
    const auto answer = nlohmann::json::parse(line, nullptr, false);
    if (!answer.is_object() || !answer.contains("Symbol")) continue;
    for (const nlohmann::json& frame : answer["Symbol"]) {
      const std::string file = frame.value("FileName", "");
      if (!shown.contains(file)) shown[file] = shown_name(build, file);
      if (!shown[file] || frame.value("Line", 0U) == 0) continue;
      lines_[*address] = {*shown[file], frame["Line"], plain_name(frame.value("FunctionName", ""))};
      break;
    }
  }
}

const Location* Symbols::at(Address address) const {
  const auto found = lines_.find(address);
  return found == lines_.end() ? nullptr : &found->second;
}

void LineCoverage::add(const Build& build, const std::vector<std::pair<Address, bool>>& blocks) {
  constexpr Address kStride = 8;  // Shorter than any statement's code.
  constexpr Address kLongestBlock = 2048;
  const auto end_of = [&](std::size_t index) {
    const Address farthest = blocks[index].first + kLongestBlock;
    return index + 1 < blocks.size() ? std::min(blocks[index + 1].first - 4, farthest) : farthest;
  };
  std::set<Address> addresses;
  for (std::size_t index = 0; index < blocks.size(); ++index) {
    for (Address at = blocks[index].first - 1; at < end_of(index); at += kStride)
      addresses.insert(at);
  }
  const Symbols symbols(build, addresses);

  for (std::size_t index = 0; index < blocks.size(); ++index) {
    const Location* start = nullptr;
    for (Address at = blocks[index].first - 1; at < end_of(index); at += kStride) {
      const Location* const location = symbols.at(at);
      if (start == nullptr) start = location;
      // What follows a function's last block is the next function's prologue.
      if (location == nullptr || location->function != start->function) continue;
      Line& line = lines_[{location->file, location->line}];
      line = {location->function, line.reached || blocks[index].second};
    }
  }
}

std::vector<LineRange> LineCoverage::unreached() const {
  std::vector<LineRange> ranges;
  bool open = false;
  for (const auto& [place, line] : lines_) {
    if (open && !line.reached && ranges.back().file == place.first &&
        ranges.back().function == line.function) {
      ranges.back().last = place.second;
    } else if (!line.reached) {
      ranges.push_back({place.first, place.second, place.second, line.function});
    }
    open = !line.reached;
  }
  return ranges;
}

}  // namespace heapvet
