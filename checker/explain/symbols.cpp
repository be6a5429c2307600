#include "checker/explain/symbols.hpp"

#include "checker/run/driver.hpp"
#include "host/protocol/message.hpp"
#include "host/sandbox/process.hpp"

namespace heapvet {
namespace {

/// The name that reports use for a compiled file, or nothing if it is not the subject's own.
std::optional<std::string> shown_name(const Build& build, const std::string& compiled) {
  if (!build.variant.empty()) {
    const std::size_t folder = compiled.rfind("allocators/");
    if (compiled.find("allocators/subjects/") != std::string::npos) return std::nullopt;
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

Symbols::Symbols(const Build& build, LinesRequest request) {
  request.module = module_of(build);
  const ProcessResult ran =
      run_process({.arguments = {libexec_dir() / "lines"},
                   .input = to_message(request),
                   .confinement = Confinement{{module_of(build).parent_path()}},
                   .cpu_seconds = 20,
                   .output_bytes = std::uint64_t{64} << 20U});
  const LinesAnswer answer = from_message<LinesAnswer>(ran.out).value_or(LinesAnswer());
  blocks_ = answer.blocks;
  std::map<std::string, std::optional<std::string>> shown;
  for (const auto& [address, frames] : answer.frames) {
    std::optional<Location>& location = lines_[address];
    for (const auto& [file, line, function] : frames) {
      if (!shown.contains(file)) shown[file] = shown_name(build, file);
      if (!location && shown[file] && line != 0)
        location = {*shown[file], line, plain_name(function)};
    }
  }
}

const Location* Symbols::at(Address address) const {
  const auto found = lines_.find(address);
  return found != lines_.end() && found->second ? &*found->second : nullptr;
}

void LineCoverage::add(const Build& build, const std::set<Address>& reached) {
  const Symbols symbols(build, {.all_blocks = true});
  std::optional<std::string> function;  // That of the present block.
  bool ran = false;
  for (const auto& [address, location] : symbols.all()) {
    if (symbols.blocks().contains(address)) {
      const auto stamp = reached.upper_bound(address - kCodePerStamp);
      ran = stamp != reached.end() && *stamp <= address;
      function = location ? std::optional(location->function) : std::nullopt;
    }
    // What follows a function's last block is the next function's prologue.
    if (!location || location->function != function) continue;
    Line& line = lines_[{location->file, location->line}];
    line = {location->function, line.reached || ran};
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
