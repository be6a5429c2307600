#include "checker/build/helpers.hpp"

#include <span>

#include "base/elf_file.hpp"
#include "base/text/decode.hpp"

namespace heapvet {
namespace {

/// Whether the file defines this function, and its body names nothing else that the file defines.
bool stands_alone(const SubmittedFile& file, const std::string& name) {
  const std::vector<Token> tokens = tokenize(file.text);
  for (std::size_t at = 0; at + 1 < tokens.size(); ++at) {
    if (!tokens[at].is(name) || !tokens[at + 1].is("(")) continue;
    const std::size_t open = closing_bracket(tokens, at + 1) + 1;
    if (open >= tokens.size() || !tokens[open].is("{")) continue;
    const auto body = std::span(tokens).subspan(open, closing_bracket(tokens, open) - open);
    return std::ranges::none_of(body, [&](const Token& token) {
      const Definition* const definition = file.outline.find(token.text);
      return definition != nullptr && !definition->is_type && !token.is(name);
    });
  }
  return false;
}

}  // namespace

std::vector<std::string> outline_names_of(const std::string& symbol) {
  std::string name = demangled(symbol);
  name = name.substr(0, name.find_first_of("(["));
  name = name.substr(name.rfind(' ') + 1);
  std::vector<std::string> names = {name};
  for (auto scope = name.find("::"); scope != std::string::npos;
       scope = name.find("::", scope + 2)) {
    names.push_back(name.substr(scope + 2));
  }
  return names;
}

bool is_ignored(const SubmittedFile& file, const BuildSettings& settings) {
  return contains(settings.ignore, lower_case(file.name()));
}

const SubmittedFile* helper_defining(const std::string& symbol, const ModuleSource& source,
                                     const BuildSettings& settings,
                                     const std::set<const SubmittedFile*>& compiled) {
  const auto merit = [&](const SubmittedFile* file) {
    return std::tuple(!is_ignored(*file, settings), contains(source.chosen.beside, file),
                      file->outline.find("main") == nullptr,
                      nearness(file->relative, source.chosen.main->relative), ~file->name().size());
  };
  const SubmittedFile* best = nullptr;
  for (const std::string& name : outline_names_of(symbol)) {
    for (const SubmittedFile* file : source.submission->all_files()) {
      const Definition* definition = file->outline.find(name);
      if (definition == nullptr || definition->is_type || definition->type.contains("static") ||
          compiled.contains(file) || is_header_name(file->relative))
        continue;
      if (is_ignored(*file, settings) && !stands_alone(*file, name)) continue;
      if (best == nullptr || merit(file) > merit(best)) best = file;
    }
    if (best != nullptr) break;
  }
  return best;
}

std::string why_undefined(const std::string& names, const ModuleSource& source,
                          const BuildSettings& settings) {
  for (const SubmittedFile* file : source.submission->all_files()) {
    if (!is_ignored(*file, settings) ||
        file->outline.find(names.substr(0, names.find(','))) == nullptr)
      continue;
    return fmt::format(
        "it needs {} from the course's {}, which lab {} replaces. That is a limit of the lab",
        names, file->name(), source.lab->name);
  }
  return "nothing in it defines " + names;
}

}  // namespace heapvet
