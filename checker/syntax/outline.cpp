#include "checker/syntax/outline.hpp"

#include <algorithm>

namespace heapvet {
namespace {

/// Follows #if, #else and #endif, and keeps the code that may be compiled.
class BranchFilter {
 public:
  explicit BranchFilter(Outline& outline) : outline_(outline) {}

  std::vector<Token> filter(const std::vector<Token>& tokens) {
    for (const Token& token : tokens) {
      if (token.kind == Token::Kind::Directive) {
        follow(tokenize(token.text));
      } else if (!skipping()) {
        code_.push_back(token);
        note_use(token);
        depth_ += (token.is("{") ? 1 : 0) - (token.is("}") ? 1 : 0);
      }
    }
    return std::move(code_);
  }

 private:
  struct Branch {
    bool skipped;
    int depth;  ///< Of braces, at the #if.
  };

  bool skipping() const { return !branches_.empty() && branches_.back().skipped; }

  void note_use(const Token& token) {
    if (token.kind == Token::Kind::Word) outline_.used.emplace(token.text);
  }

  void follow(const std::vector<Token>& words) {
    if (words.empty()) return;
    if (words[0].text.starts_with("if")) {
      branches_.push_back({skipping() || (words.size() == 2 && words[1].is("0")), depth_});
    } else if (words[0].text.starts_with("el") && !branches_.empty()) {
      const int depth = branches_.back().depth;
      branches_.pop_back();
      // After a branch that opened a brace, reading another would open it twice.
      branches_.push_back({skipping() || depth != depth_, depth});
    } else if (words[0].is("endif") && !branches_.empty()) {
      branches_.pop_back();
    }
    if (skipping()) return;
    if (words[0].is("define") && words.size() > 1) outline_.macros.emplace(words[1].text);
    if (words[0].is("include")) return;
    std::for_each(words.begin() + 1, words.end(), [&](const Token& word) { note_use(word); });
  }

  Outline& outline_;
  std::vector<Token> code_;
  std::vector<Branch> branches_;
  int depth_ = 0;
};

bool declares_open_array(const std::vector<Token>& code) {
  enum class Scope { Other, Struct, Union };
  std::vector<Scope> scopes = {Scope::Other};
  Scope next = Scope::Other;
  for (std::size_t index = 0; index + 2 < code.size(); ++index) {
    const Token& token = code[index];
    if (token.is("struct") || token.is("class")) next = Scope::Struct;
    if (token.is("union")) next = Scope::Union;
    if (token.is("__attribute__") && code[index + 1].is("(")) {
      index = closing_bracket(code, index + 1);
    }
    if (token.is("{")) scopes.push_back(next);
    if (token.is("}") && scopes.size() > 1) scopes.pop_back();
    if (token.kind == Token::Kind::Mark && !token.is(":") && !token.is("::")) next = Scope::Other;
    if (!token.is("[") || scopes.back() == Scope::Other) continue;
    const bool tiny =
        (code[index + 1].is("0") || code[index + 1].is("1")) && code[index + 2].is("]");
    if (tiny || scopes.back() == Scope::Union) return true;
  }
  return false;
}

}  // namespace

const Definition* Outline::find(std::string_view name) const {
  const auto found = defined.find(name);
  return found == defined.end() ? nullptr : &found->second;
}

void Outline::add(const Outline& other) {
  defined.insert(other.defined.begin(), other.defined.end());
  declared.insert(other.declared.begin(), other.declared.end());
  used.insert(other.used.begin(), other.used.end());
  macros.insert(other.macros.begin(), other.macros.end());
  has_open_array = has_open_array || other.has_open_array;
}

Outline outline_of(const std::vector<Token>& tokens) {
  Outline outline;
  const std::vector<Token> code = BranchFilter(outline).filter(tokens);
  find_definitions(code, outline);
  outline.has_open_array = declares_open_array(code);
  return outline;
}

}  // namespace heapvet
