#include "checker/build/preprocessed.hpp"

#include <utility>

#include "checker/inspect/screening.hpp"

namespace heapvet {

Preprocessed read_preprocessed(const std::string& text, const BuildTree& tree) {
  const std::vector<Token> tokens = tokenize(text);
  if (const auto refusal = refusal_of_source(tokens)) throw UserError(*refusal);

  enum class Origin { System, StandIn, Student };
  std::map<std::string_view, Origin> files;
  Origin origin = Origin::System;
  std::vector<Token> students;
  std::vector<Token> stand_ins;
  for (const Token& token : tokens) {
    // A line marker reads: # LINE "FILE" FLAGS, where the flag 3 means a system header.
    const bool marker = token.kind == Token::Kind::Directive && token.text.starts_with(' ');
    const std::vector<Token> words = marker ? tokenize(token.text) : std::vector<Token>{};
    if (words.size() < 2) {
      if (origin != Origin::System)
        (origin == Origin::Student ? students : stand_ins).push_back(token);
      continue;
    }
    // Only a file's first marker tells: GCC also flags each expansion of a system macro.
    const std::string_view name = words[1].text.substr(1);
    const bool system =
        name.starts_with('<') || (words.size() > 3 && words[3].is("3") && !tree.holds(name));
    const Origin first = system                   ? Origin::System
                         : tree.is_stand_in(name) ? Origin::StandIn
                                                  : Origin::Student;
    origin = files.try_emplace(name, first).first->second;
  }

  Preprocessed result{.outline = outline_of(students)};
  const Outline supplied = outline_of(stand_ins);
  for (const Outline* outline : {&std::as_const(result.outline), &supplied}) {
    result.names.insert(outline->used.begin(), outline->used.end());
    result.names.insert(outline->macros.begin(), outline->macros.end());
  }
  result.outline.has_open_array = result.outline.has_open_array || supplied.has_open_array;
  return result;
}

}  // namespace heapvet
