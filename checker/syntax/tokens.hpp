#pragma once

#include <cstdint>
#include <initializer_list>
#include <string_view>
#include <vector>

namespace heapvet {

/// A token of C or C++. Comments are dropped, and a preprocessor line is one token.
struct Token {
  enum class Kind : std::uint8_t { Word, Number, String, Mark, Directive };

  Kind kind = Kind::Mark;
  std::string_view text;  ///< A view of the source. A directive's starts after the `#`.

  bool is(std::string_view wanted) const { return kind != Kind::Directive && text == wanted; }
};

bool is_among(const Token& token, std::initializer_list<std::string_view> words);
/// void, unsigned, size_t and the like.
bool is_plain_type_word(const Token& token);

/// Never fails: text that is not C still gives tokens.
std::vector<Token> tokenize(std::string_view source);

/// The index of the bracket that closes the one at `open`, or the number of tokens.
std::size_t closing_bracket(const std::vector<Token>& tokens, std::size_t open);

}  // namespace heapvet
