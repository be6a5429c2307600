#include "checker/syntax/outline.hpp"

#include <optional>
#include <utility>

namespace heapvet {
namespace {

/// Words that take brackets without being a function's name.
bool is_decoration(const Token& token) {
  return is_among(
      token, {"__attribute__", "__attribute", "__declspec", "__asm__", "asm", "throw", "noexcept",
              "alignas", "_Alignas", "decltype", "typeof", "__typeof__", "_Atomic", "sizeof"});
}

/// The search for a missing bracket reads all that follows, so there is a limit to them.
constexpr std::size_t kMostUnclosed = 16;

/// Finds what a file defines and declares, without preprocessing or compiling it. It has to work
/// before the lab is known, and so on files whose headers are missing.
///
/// It collects tokens up to a brace or semicolon, and classifies that head by its shape. It enters
/// namespaces and classes, and skips the bodies of functions.
class DefinitionFinder {
 public:
  DefinitionFinder(const std::vector<Token>& code, Outline& outline)
      : code_(code), outline_(outline) {}

  void run() {
    for (std::size_t index = 0; index < code_.size(); ++index) {
      const Token& token = code_[index];
      if (token.is("{")) {
        index = open_brace(index);
      } else if (token.is("}")) {
        close_brace();
      } else if (token.is(";")) {
        end_declaration();
      } else if (token.is(":") && index > 0 &&
                 is_among(code_[index - 1], {"public", "private", "protected"})) {
        head_.clear();
      } else {
        head_.push_back(index);
        if (token.is("(") || token.is("[")) index = skip_group(index);
      }
    }
  }

 private:
  /// The tokens of a declaration so far; a bracketed group stands as its opening bracket.
  using Head = std::vector<std::size_t>;

  struct Scope {
    std::string class_name;
    bool is_class = false;
    Head head;  ///< Goes on after the closing brace: `static struct { ... } heap;`
  };

  const Token& at(std::size_t position) const { return code_[head_[position]]; }

  /// A bracket that is never closed must not hide the rest: the compiler will name that mistake,
  /// once the lab is known.
  std::size_t skip_group(std::size_t open) {
    const std::size_t close = unclosed_ < kMostUnclosed ? closing_bracket(code_, open) : open;
    if (close != code_.size()) return close;
    ++unclosed_;
    outline_.has_unclosed_bracket = true;
    return open;
  }

  std::size_t position_of(std::initializer_list<std::string_view> words) const {
    std::size_t position = 0;
    while (position < head_.size() && !is_among(at(position), words)) ++position;
    return position;
  }

  bool has(std::initializer_list<std::string_view> words) const {
    return position_of(words) < head_.size();
  }

  /// The position of the name that a parameter list follows. A macro call may come first.
  std::optional<std::size_t> function_name() const {
    std::optional<std::size_t> name;
    const std::size_t end = position_of({":", "="});
    for (std::size_t position = 0; position + 1 < end; ++position) {
      const bool named = at(position).kind == Token::Kind::Word && !is_decoration(at(position)) &&
                         !is_plain_type_word(at(position));
      if (named && at(position + 1).is("(")) name = position;
    }
    return name;
  }

  Words words_before(std::size_t end) const {
    Words words;
    for (std::size_t position = 0; position < end; ++position) {
      words.emplace(at(position).is("_Bool") ? "bool" : at(position).text);
    }
    return words;
  }

  std::vector<Words> parameters_at(std::size_t open) const {
    std::vector<Words> parameters(1);
    const std::size_t close = unclosed_ < kMostUnclosed ? closing_bracket(code_, open) : open;
    for (std::size_t index = open + 1; index < close; ++index) {
      const Token& token = code_[index];
      if (token.is("(")) index = closing_bracket(code_, index);
      if (token.is(",")) {
        parameters.emplace_back();
      } else {
        parameters.back().emplace(token.is("_Bool") ? "bool" : token.text);
      }
    }
    if (parameters[0].empty() || parameters[0] == Words{"void"}) parameters.clear();
    return parameters;
  }

  void define(const std::string& name, Definition definition) {
    const auto [old, added] = outline_.defined.try_emplace(name, definition);
    // Of two branches of an #if, or two overloads, the one that does something counts.
    if (!added && (old->second.stub || old->second.is_type) && !definition.is_type) {
      old->second = std::move(definition);
    }
  }

  void define_function(std::size_t position, std::size_t open, std::size_t close) {
    std::string name(at(position).text);
    Definition definition{.parameters = parameters_at(head_[position + 1]), .is_function = true};
    if (position > 0 && at(position - 1).is("~")) name.insert(0, at(--position).text);
    if (position > 1 && at(position - 1).is("::")) {
      name.insert(0, std::string(at(position - 2).text) + "::");
    } else if (!scopes_.empty() && scopes_.back().is_class) {
      name.insert(0, scopes_.back().class_name + "::");
    }
    definition.type = words_before(position);
    definition.stub =
        close != open && !has({":"}) && is_stub(code_, open, close, definition.parameters);
    define(name, std::move(definition));
  }

  void open_class(std::size_t keyword) {
    Scope scope{.is_class = true};
    for (std::size_t position = keyword + 1; position < position_of({":"}); ++position) {
      const Token& token = at(position);
      if (token.kind == Token::Kind::Word && !is_decoration(token) && !token.is("final")) {
        scope.class_name = token.text;
      }
    }
    if (!scope.class_name.empty()) define(scope.class_name, {.is_type = true});
    head_.resize(keyword + 1);
    scope.head = std::exchange(head_, {});
    scopes_.push_back(std::move(scope));
  }

  /// Gives the index of the last token that it has dealt with.
  std::size_t open_brace(std::size_t open) {
    if (head_.empty()) head_ = std::exchange(old_style_head_, {});
    const auto name = function_name();
    if (has({"namespace"}) || (!head_.empty() && at(head_.size() - 1).is("\"C\""))) {
      scopes_.emplace_back();
      head_.clear();
      return open;
    }
    const bool is_operator = has({"operator"});
    const std::size_t keyword = position_of({"struct", "class", "union"});
    if (!name && !is_operator && keyword < head_.size() && !has({"=", "enum"})) {
      open_class(keyword);
      return open;
    }
    const std::size_t close = skip_group(open);
    const bool initialises_member = has({":"}) && code_[open - 1].kind == Token::Kind::Word;
    if (is_operator || (name && !has({"="}) && !initialises_member)) {
      if (!is_operator) define_function(*name, open, close);
      head_.clear();
    }
    return close;
  }

  void close_brace() {
    head_ = scopes_.empty() ? Head{} : scopes_.back().head;
    if (!scopes_.empty()) scopes_.pop_back();
    after_body_ = !head_.empty();
  }

  void end_declaration() {
    const auto name = function_name();
    // `void* f(size) size_t size; {` declares its parameters between the list and the body.
    if (name && *name + 3 < head_.size()) old_style_head_ = head_;
    const bool in_class = !scopes_.empty() && scopes_.back().is_class;
    const bool declares_only = has({"using", "friend"}) || (has({"extern"}) && !has({"="}));
    if (name && !in_class) {
      outline_.declared.try_emplace(
          std::string(at(*name).text),
          Definition{words_before(*name), parameters_at(head_[*name + 1])});
    }
    if (!name && !in_class && !declares_only) define_variables();
    head_.clear();
    after_body_ = false;
  }

  void define_variables() {
    bool in_value = false;
    for (std::size_t position = 1; position < head_.size(); ++position) {
      if (is_among(at(position), {"=", ","})) in_value = at(position).is("=");
      const bool ends = position + 1 == head_.size() || is_decoration(at(position + 1)) ||
                        is_among(at(position + 1), {"=", ",", "["});
      const bool is_tag =
          !after_body_ && is_among(at(position - 1), {"struct", "class", "union", "enum"});
      if (in_value || !ends || is_tag || at(position).kind != Token::Kind::Word) continue;
      const std::string owner = position > 1 && at(position - 1).is("::")
                                    ? std::string(at(position - 2).text) + "::"
                                    : "";
      define(owner + std::string(at(position).text),
             {.type = words_before(position), .is_type = has({"typedef"})});
    }
  }

  const std::vector<Token>& code_;
  Outline& outline_;
  Head head_;
  Head old_style_head_;
  bool after_body_ = false;
  std::size_t unclosed_ = 0;
  std::vector<Scope> scopes_;
};

}  // namespace

void find_definitions(const std::vector<Token>& code, Outline& outline) {
  DefinitionFinder(code, outline).run();
}

}  // namespace heapvet
