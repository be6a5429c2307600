#include "checker/lab/condition.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "base/lists.hpp"
#include "base/text/decode.hpp"

namespace heapvet {
namespace {

std::string_view without_blanks(std::string_view text) {
  text.remove_prefix(std::min(text.find_first_not_of(' '), text.size()));
  return text.substr(0, text.find_last_not_of(' ') + 1);
}

}  // namespace

Condition::Condition(const LabValue& value) {
  for (const std::string& text : split(value.text() + '|', '|'))
    alternatives_.push_back(parse_test(without_blanks(text), value));
}

Condition::Test Condition::parse_test(std::string_view text, const LabValue& origin) {
  const auto malformed = [&] {
    origin.refuse(fmt::format(
        "\"{}\" is no condition; write name, type name, name(type), does:name, uses:name, "
        "declares:name, mentions:name or file:name",
        origin.text()));
  };
  Test test{.negated = text.starts_with('!')};
  text = without_blanks(text.substr(test.negated ? 1 : 0));
  const std::string prefix = lower_case(text.substr(0, text.find(':') + 1));
  constexpr std::array kPrefixes = {"", "declares:", "does:", "uses:", "mentions:", "file:"};
  const auto* const known = std::ranges::find(kPrefixes, prefix);  // In the order of Kind.
  if (known != kPrefixes.end()) test.kind = static_cast<Test::Kind>(known - kPrefixes.begin());
  if (test.kind != Test::Kind::Defines) text = without_blanks(text.substr(prefix.size()));
  if (test.kind == Test::Kind::File) {
    test.name = lower_case(text);
    return test;
  }
  for (const Token& token : tokenize(text)) {
    const bool is_word = token.kind == Token::Kind::Word;
    if (test.has_parameters) {
      if (is_word) test.parameter_words.emplace_back(token.text);
      if (!is_word && !token.is(",") && !token.is(")")) malformed();
    } else if (token.is("(")) {
      test.has_parameters = true;
    } else if (token.is("::") || token.is("~") || test.name.ends_with(':') ||
               test.name.ends_with('~')) {
      test.name += token.text;
    } else if (is_word || token.is("*")) {
      if (!test.name.empty()) test.type_words.push_back(test.name);
      test.name = token.text;
    } else {
      malformed();
    }
  }
  if (test.name.empty()) malformed();
  return test;
}

bool Condition::Test::passes(const SourceFacts& facts) const {
  if (kind == Kind::File) return lower_case(facts.file_name) == name;
  if (kind == Kind::Uses) return facts.outline.used.contains(name);
  if (kind == Kind::Mentions) return facts.mentioned.contains(name);
  const auto& known = kind == Kind::Declares ? facts.outline.declared : facts.outline.defined;
  const Definition* definition = known.contains(name) ? &known.at(name) : nullptr;
  if (definition == nullptr || (kind == Kind::Does && definition->stub)) return false;
  const auto has_word = [](const std::string& word, const Words& words) {
    return word == "_" || words.contains(word);
  };
  if (has_parameters &&
      !std::equal(parameter_words.begin(), parameter_words.end(), definition->parameters.begin(),
                  definition->parameters.end(), has_word)) {
    return false;
  }
  return std::ranges::all_of(
      type_words, [&](const std::string& word) { return has_word(word, definition->type); });
}

bool Condition::holds(const SourceFacts& facts) const {
  return std::ranges::any_of(alternatives_,
                             [&](const Test& test) { return test.passes(facts) != test.negated; });
}

std::vector<std::string> Condition::names() const {
  std::vector<std::string> names;
  for (const Test& test : alternatives_) {
    const bool defines = test.kind == Test::Kind::Defines || test.kind == Test::Kind::Does;
    if (defines && !test.negated) names.push_back(test.name);
  }
  return names;
}

bool all_hold(const std::vector<Condition>& conditions, const SourceFacts& facts) {
  return std::ranges::all_of(conditions,
                             [&](const Condition& condition) { return condition.holds(facts); });
}

}  // namespace heapvet
