#pragma once

#include <map>
#include <set>
#include <string>

#include "checker/syntax/tokens.hpp"

namespace heapvet {

using Words = std::set<std::string, std::less<>>;

/// A function, variable or type at file or class scope.
struct Definition {
  Words type;  ///< The words before its name, such as static, bool and *.
  std::vector<Words> parameters;
  bool is_function = false;
  bool is_type = false;
  bool stub = false;  ///< It only prints, exits, or returns a constant or an argument.
};

/// What a source file defines and mentions. It is read without a compiler, because the right
/// headers and flags are known only once the lab is, and the lab is known from this.
struct Outline {
  std::map<std::string, Definition, std::less<>> defined;   ///< A member is "Class::name".
  std::map<std::string, Definition, std::less<>> declared;  ///< Prototypes of functions.
  Words used;
  Words macros;
  /// It has an array that may be indexed past its end on purpose: a member of length 0 or 1, or
  /// one in a union.
  bool has_open_array = false;
  bool has_unclosed_bracket = false;

  const Definition* find(std::string_view name) const;
  void add(const Outline& other);
};

/// Reads every branch of a conditional but `#if 0`.
Outline outline_of(const std::vector<Token>& tokens);

/// Adds what the code defines. It holds no directives, and need not compile.
void find_definitions(const std::vector<Token>& code, Outline& outline);

/// Whether the function body between these braces is a placeholder, as a handout has.
bool is_stub(const std::vector<Token>& code, std::size_t open, std::size_t close,
             const std::vector<Words>& parameters);

}  // namespace heapvet
