#include "bench/detection/mutation/mutate.hpp"

#include <algorithm>
#include <array>
#include <cstdlib>
#include <initializer_list>
#include <utility>

#include "checker/syntax/tokens.hpp"

namespace heapvet {
namespace {

using Swap = std::pair<std::string_view, std::string_view>;

constexpr std::array<Swap, 26> kBinarySwaps = {{
    {"<", "<="},  {"<", ">"},  {"<=", "<"},  {">", ">="},  {">", "<"},   {">=", ">"},  {"==", "!="},
    {"!=", "=="}, {"+", "-"},  {"-", "+"},   {"*", "+"},   {"/", "*"},   {"%", "/"},   {"<<", ">>"},
    {">>", "<<"}, {"&", "|"},  {"|", "&"},   {"^", "|"},   {"&&", "||"}, {"||", "&&"}, {"+=", "-="},
    {"-=", "+="}, {"+=", "="}, {"|=", "&="}, {"&=", "|="}, {"*=", "+="},
}};
constexpr std::array<Swap, 6> kOtherSwaps = {
    {{"++", "--"}, {"--", "++"}, {"!", ""}, {"~", ""}, {"true", "false"}, {"false", "true"}}};

/// The command's tokenizer has no use for these operators, and gives them in pieces.
std::vector<Token> whole_tokens(std::string_view text) {
  std::vector<Token> tokens;
  for (const Token& token : tokenize(text)) {
    if (!tokens.empty() && tokens.back().text.end() == token.text.begin()) {
      const Token both = {
          Token::Kind::Mark,
          {tokens.back().text.data(), tokens.back().text.size() + token.text.size()}};
      if (is_among(both, {"++", "--", ">>",
                          "+=", "-=", "*=", "/=", "%=", "|=", "&=", "^=", "<<=", ">>="})) {
        tokens.back() = both;
        continue;
      }
    }
    tokens.push_back(token);
  }
  return tokens;
}

/// Mutation testing by tokens: lists the small edits that can be made inside function bodies and
/// macros. Each edit keeps the number of lines, so a blamed line can be compared with it.
class Mutator {
 public:
  Mutator(std::string_view source, std::string_view part, std::vector<Mutation>& found)
      : source_(source), tokens_(whole_tokens(part)), found_(found) {}

  void mutate_file() {
    for (std::size_t at = 0; at < tokens_.size(); ++at) {
      if (tokens_[at].kind == Token::Kind::Directive) {
        Mutator(source_, tokens_[at].text, found_).mutate_macro();
      } else if (at > 0 && tokens_[at].is("{") && is_among(tokens_[at - 1], {")", "const"})) {
        const std::size_t end = closing_bracket(tokens_, at);
        for (++at; at < end; ++at) {
          mutate_expression(at);
          drop_statement(at);
        }
      }
    }
  }

 private:
  void mutate_macro() {
    if (tokens_.empty() || !tokens_[0].is("define")) return;
    for (std::size_t at = 2; at < tokens_.size(); ++at) mutate_expression(at);
  }

  std::string_view text(std::size_t first, std::size_t last) const {
    return {tokens_[first].text.begin(), tokens_[last].text.end()};
  }

  void add(std::string_view kind, std::string_view old_text, std::string replacement) {
    const auto lines = [](std::string_view of) { return std::count(of.begin(), of.end(), '\n'); };
    replacement.append(static_cast<std::size_t>(lines(old_text) - lines(replacement)), '\n');
    if (replacement == old_text) return;
    found_.push_back({kind, static_cast<std::size_t>(old_text.data() - source_.data()),
                      old_text.size(), std::move(replacement)});
  }

  /// The samples are formatted, so blanks tell `a * b` from `T* b` and `a < b` from `cast<T>`.
  bool is_binary(std::size_t at) const {
    const auto spaced = [&](std::size_t left) {
      return tokens_[left].text.end() != tokens_[left + 1].text.begin();
    };
    return tokens_[at].kind == Token::Kind::Mark && at + 1 < tokens_.size() && spaced(at - 1) &&
           spaced(at);
  }

  void mutate_expression(std::size_t at) {
    const Token& token = tokens_[at];
    if (token.kind == Token::Kind::Number) return nudge_constant(token.text);
    for (const auto& [from, to] : kOtherSwaps) {
      if (token.is(from)) add("operator", token.text, std::string(to));
    }
    if (is_binary(at)) {
      for (const auto& [from, to] : kBinarySwaps) {
        if (token.is(from)) add("operator", token.text, std::string(to));
      }
    }
    if (token.is(",") ||
        (is_binary(at) && is_among(token, {"-", "/", "%", "<<", ">>", "=", ":"}))) {
      swap_operands(at);
    }
  }

  void nudge_constant(std::string_view number) {
    const std::string digits(number);
    char* suffix = nullptr;
    const unsigned long long value = std::strtoull(digits.c_str(), &suffix, 0);
    if (*suffix == '.') return;
    add("constant", number, std::to_string(value + 1) + suffix);
    if (value > 0) add("constant", number, std::to_string(value - 1) + suffix);
  }

  static bool is_value(const Token& token) {
    return (token.kind == Token::Kind::Word && !is_among(token, {"return", "else", "case"})) ||
           token.kind == Token::Kind::Number;
  }

  /// Operands are names and numbers with their members, calls and indices: `a->b[i]`, `f(x)`.
  std::size_t operand_end(std::size_t at) const {
    while (at + 2 < tokens_.size()) {
      if (is_among(tokens_[at + 1], {"(", "["})) {
        at = closing_bracket(tokens_, at + 1);
      } else if (is_among(tokens_[at + 1], {"->", ".", "::"})) {
        at += 2;
      } else {
        break;
      }
    }
    return at;
  }

  void swap_operands(std::size_t at) {
    if (at + 1 >= tokens_.size() || !is_value(tokens_[at + 1])) return;
    for (std::size_t first = at - std::min<std::size_t>(at - 1, 16); first < at; ++first) {
      if (!is_value(tokens_[first]) || is_among(tokens_[first], {"if", "while", "for"}) ||
          operand_end(first) != at - 1) {
        continue;
      }
      // The name in a declaration is no operand.
      if (tokens_[at].is("=") && !starts_statement(first)) return;
      const std::size_t last = operand_end(at + 1);
      const std::string_view between = {tokens_[at - 1].text.end(), tokens_[at + 1].text.begin()};
      return add("operands", text(first, last),
                 std::string(text(at + 1, last)).append(between).append(text(first, at - 1)));
    }
  }

  /// Whether this parenthesis ends the head of an if or a loop.
  bool closes_condition(std::size_t close) const {
    for (std::size_t open = close; open-- > 1;) {
      if (tokens_[open].is("(") && closing_bracket(tokens_, open) == close) {
        return is_among(tokens_[open - 1], {"if", "while", "for"});
      }
    }
    return false;
  }

  bool starts_statement(std::size_t at) const {
    const Token& before = tokens_[at - 1];
    return is_among(before, {";", "{", "}", "else"}) ||
           (before.is(")") && closes_condition(at - 1));
  }

  void drop_statement(std::size_t first) {
    const Token& token = tokens_[first];
    if (!starts_statement(first) || token.kind == Token::Kind::Directive ||
        is_among(token, {"if", "else", "for", "while", "do", "switch", "case", "{", "}", ";"})) {
      return;
    }
    const Token& next = tokens_[first + 1];
    // Without its last return a function has no meaning; one under a condition may go.
    if (token.is("return")) {
      if (!next.is(";") && !tokens_[first - 1].is(")")) return;
    } else if (token.kind == Token::Kind::Word &&
               (next.kind == Token::Kind::Word || is_among(next, {"*", "&"}))) {
      if (!token.is("delete")) return;
    }
    std::size_t last = first;
    for (; !tokens_[last].is(";"); ++last) {
      if (is_among(tokens_[last], {")", "}"})) return;
      if (is_among(tokens_[last], {"(", "{"})) last = closing_bracket(tokens_, last);
      if (last + 1 >= tokens_.size()) return;
    }
    add("statement", text(first, last), ";");
  }

  std::string_view source_;
  std::vector<Token> tokens_;
  std::vector<Mutation>& found_;
};

}  // namespace

std::vector<Mutation> mutations_of(std::string_view source) {
  std::vector<Mutation> found;
  Mutator(source, source, found).mutate_file();
  return found;
}

std::string mutated(std::string_view source, const Mutation& mutation) {
  return std::string(source).replace(mutation.offset, mutation.length, mutation.replacement);
}

}  // namespace heapvet
