#include "checker/inspect/header_constant.hpp"

#include <cstdlib>

#include "base/lists.hpp"

namespace heapvet {
namespace {

std::optional<std::int64_t> number_defined_by(std::vector<Token> definition) {
  constexpr std::size_t kValueAt = 2;  // After `define` and the name.
  std::erase_if(definition, [](const Token& token) { return is_among(token, {"(", ")"}); });
  if (definition.size() != kValueAt + 1 || definition[kValueAt].kind != Token::Kind::Number) {
    return std::nullopt;
  }
  return std::strtoll(std::string(definition[kValueAt].text).c_str(), nullptr, 0);
}

std::optional<std::int64_t> macro_in(const SubmittedFile& header, const std::string& macro) {
  std::optional<std::int64_t> agreed;
  for (const Token& token : tokenize(header.text)) {
    if (token.kind != Token::Kind::Directive) continue;
    const std::vector<Token> words = tokenize(token.text);
    if (words.size() < 2 || !words[0].is("define") || !words[1].is(macro)) continue;
    const auto value = number_defined_by(words);
    if (!value || (agreed && agreed != value)) return std::nullopt;
    agreed = value;
  }
  return agreed;
}

}  // namespace

bool names_a_header(const std::string& expression) {
  const std::size_t colon = expression.find(':');
  return colon != std::string::npos && is_header_name(expression.substr(0, colon));
}

std::optional<std::int64_t> header_constant(Submission& submission, const SubmittedFile& main,
                                            const std::string& expression) {
  if (!names_a_header(expression)) return std::nullopt;
  const std::size_t colon = expression.find(':');
  for (const std::string& name : split(expression.substr(0, colon), '|')) {
    const SubmittedFile* header = submission.resolve(main, {.name = name, .quoted = true});
    if (header == nullptr) continue;
    if (const auto value = macro_in(*header, expression.substr(colon + 1))) return value;
  }
  return std::nullopt;
}

}  // namespace heapvet
