#include "checker/syntax/tokens.hpp"

#include <algorithm>
#include <string>

namespace heapvet {
namespace {

bool is_decimal_digit(char character) { return character >= '0' && character <= '9'; }

bool is_word_character(char character) {
  return (character >= 'a' && character <= 'z') || (character >= 'A' && character <= 'Z') ||
         is_decimal_digit(character) || character == '_' || character == '$' ||
         static_cast<unsigned char>(character) >= 0x80;
}

/// Each `*_length` measures the token that `text` starts with.
std::size_t length_through(std::string_view text, std::string_view closer, std::size_t from) {
  const std::size_t found = text.find(closer, from);
  return found == std::string_view::npos ? text.size() : found + closer.size();
}

std::size_t comment_length(std::string_view text) {
  if (text.starts_with("/*")) return length_through(text, "*/", 2);
  if (!text.starts_with("//")) return 0;
  std::size_t end = text.find('\n');
  while (end != std::string_view::npos && text[end - 1] == '\\') end = text.find('\n', end + 1);
  return std::min(end, text.size());
}

/// A quote that is never closed, as in prose under `#if 0`, ends with its line.
std::size_t quoted_length(std::string_view text) {
  std::size_t end = 1;
  while (end < text.size() && text[end] != text[0] && text[end] != '\n') {
    end += text[end] == '\\' ? 2 : 1;
  }
  return end < text.size() && text[end] == text[0] ? end + 1 : std::min(end, text.size());
}

std::size_t raw_string_length(std::string_view text) {
  constexpr std::size_t kLongestOpening = 18;
  const std::size_t bracket = text.substr(0, kLongestOpening).find('(');
  if (bracket == std::string_view::npos) return quoted_length(text);
  return length_through(text, ")" + std::string(text.substr(1, bracket - 1)) + "\"", bracket);
}

std::size_t directive_length(std::string_view text) {
  std::size_t end = 1;
  while (end < text.size() && text[end] != '\n') {
    const std::string_view rest = text.substr(end);
    if (rest.starts_with("\\\n")) {
      end += 2;
    } else if (rest[0] == '"' || rest[0] == '\'') {
      end += quoted_length(rest);
    } else {
      end += std::max<std::size_t>(comment_length(rest), 1);
    }
  }
  return end;
}

std::size_t word_length(std::string_view text) {
  const bool number = is_decimal_digit(text[0]);
  std::size_t end = 1;
  for (; end < text.size(); ++end) {
    const bool separator =
        text[end] == '\'' && end + 1 < text.size() && is_decimal_digit(text[end + 1]);
    if (!is_word_character(text[end]) && !(number && (text[end] == '.' || separator))) break;
  }
  return end;
}

std::size_t mark_length(std::string_view text) {
  for (const std::string_view pair : {"::", "->", "==", "!=", "<=", ">=", "<<", "&&", "||"}) {
    if (text.starts_with(pair)) return 2;
  }
  return 1;
}

bool follows_raw_prefix(const std::vector<Token>& tokens, std::string_view rest) {
  if (tokens.empty() || rest[0] != '"') return false;
  const std::string_view last = tokens.back().text;
  return last.data() + last.size() == rest.data() &&
         (last == "R" || last == "LR" || last == "uR" || last == "UR" || last == "u8R");
}

}  // namespace

bool is_among(const Token& token, std::initializer_list<std::string_view> words) {
  return std::ranges::any_of(words, [&](auto word) { return token.is(word); });
}

bool is_plain_type_word(const Token& token) {
  return is_among(token, {"void", "char", "short", "int", "long", "unsigned", "signed", "const",
                          "size_t", "bool", "_Bool"});
}

std::vector<Token> tokenize(std::string_view source) {
  std::vector<Token> tokens;
  bool at_line_start = true;
  while (!source.empty()) {
    const char first = source[0];
    std::size_t length = first == '/' ? comment_length(source) : 0;
    if (static_cast<unsigned char>(first) <= ' ' || first == '\\') length = 1;
    if (length > 0) {
      at_line_start = at_line_start || first == '\n';
      source.remove_prefix(length);
      continue;
    }
    if (first == '#' && at_line_start) {
      length = directive_length(source);
      tokens.push_back({Token::Kind::Directive, source.substr(1, length - 1)});
    } else if (first == '"' || first == '\'') {
      length =
          follows_raw_prefix(tokens, source) ? raw_string_length(source) : quoted_length(source);
      tokens.push_back({Token::Kind::String, source.substr(0, length)});
    } else if (is_word_character(first)) {
      length = word_length(source);
      tokens.push_back({is_decimal_digit(first) ? Token::Kind::Number : Token::Kind::Word,
                        source.substr(0, length)});
    } else {
      length = mark_length(source);
      tokens.push_back({Token::Kind::Mark, source.substr(0, length)});
    }
    at_line_start = false;
    source.remove_prefix(length);
  }
  return tokens;
}

std::size_t closing_bracket(const std::vector<Token>& tokens, std::size_t open) {
  const std::string_view opener = tokens[open].text;
  const std::string_view closer = opener == "(" ? ")" : opener == "[" ? "]" : "}";
  std::size_t depth = 0;
  for (std::size_t index = open; index < tokens.size(); ++index) {
    if (tokens[index].is(opener)) ++depth;
    if (tokens[index].is(closer) && --depth == 0) return index;
  }
  return tokens.size();
}

}  // namespace heapvet
