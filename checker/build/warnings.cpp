#include "checker/build/warnings.hpp"

#include <array>

#include "base/lists.hpp"
#include "checker/syntax/tokens.hpp"

namespace heapvet {
namespace {

unsigned last_return_before(const std::string& text, unsigned line) {
  const std::vector<std::string> lines = split(text, '\n');
  for (line = std::min(line, static_cast<unsigned>(lines.size())); line > 0; --line) {
    if (std::ranges::any_of(tokenize(lines[line - 1]),
                            [](const Token& token) { return token.is("return"); }))
      break;
  }
  return line;
}

/// The name of the function whose body closes on this line, if some expression uses its result.
std::optional<std::string> used_function_closing_at(std::string_view text, unsigned line) {
  const std::vector<Token> tokens = tokenize(text);
  std::string_view name;
  for (std::size_t at = 0; at + 1 < tokens.size(); ++at) {
    if (tokens[at + 1].is("(")) {
      name = tokens[at].text;
      at = closing_bracket(tokens, at + 1) - 1;
    } else if (tokens[at].is("{") && at > 0 && tokens[at - 1].is(")")) {
      at = closing_bracket(tokens, at);
      if (at < tokens.size() && std::count(text.begin(), tokens[at].text.begin(), '\n') + 1 >= line)
        break;
    }
  }
  for (std::size_t at = 1; at < tokens.size(); ++at) {
    if (tokens[at].is(name) && is_among(tokens[at - 1], {"=", "return", "(", ","}))
      return std::string(name);
  }
  return std::nullopt;
}

}  // namespace

bool warns_of_cut_pointers(const std::string& warnings) {
  constexpr std::array kSigns = {"pointer-cast]", "pointer-to-int-cast]", "int-conversion]",
                                 "loses precision"};
  return std::ranges::any_of(kSigns,
                             [&](auto sign) { return warnings.find(sign) != warnings.npos; });
}

std::vector<MissingReturn> missing_returns_in(const std::string& warnings,
                                              const std::vector<SourceFile>& sources) {
  constexpr std::size_t kMostFollowed = 8;
  std::vector<MissingReturn> found;
  std::size_t followed = 0;
  for (const std::string& warning : split(warnings, '\n')) {
    if (!warning.ends_with("[-Wreturn-type]") || ++followed > kMostFollowed) continue;
    for (const SourceFile& source : sources) {
      const std::string place = source.copy.string() + ':';
      if (!warning.starts_with(place)) continue;
      const auto line = static_cast<unsigned>(std::strtoul(&warning[place.size()], nullptr, 10));
      const std::string text = read_file(source.copy, std::uint64_t{1} << 30U);
      if (const auto name = used_function_closing_at(text, line))
        found.push_back({source.shown, last_return_before(text, line), line, *name});
    }
  }
  return found;
}

}  // namespace heapvet
