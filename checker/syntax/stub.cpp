#include "checker/syntax/outline.hpp"

namespace heapvet {
namespace {

/// Constants, printing, leaving, and what `assert` expands to.
bool is_idle_word(const Token& token) {
  return is_plain_type_word(token) || is_among(token, {"return",
                                                       "NULL",
                                                       "nullptr",
                                                       "__null",
                                                       "true",
                                                       "false",
                                                       "printf",
                                                       "fprintf",
                                                       "puts",
                                                       "fputs",
                                                       "perror",
                                                       "fflush",
                                                       "stdout",
                                                       "stderr",
                                                       "std",
                                                       "cout",
                                                       "cerr",
                                                       "endl",
                                                       "exit",
                                                       "abort",
                                                       "EXIT_FAILURE",
                                                       "assert",
                                                       "__assert_fail",
                                                       "__extension__",
                                                       "__PRETTY_FUNCTION__",
                                                       "__func__",
                                                       "sizeof",
                                                       "if",
                                                       "else",
                                                       "static_cast",
                                                       "UNUSED",
                                                       "USE"});
}

bool is_idle_mark(const Token& before, const Token& mark, const Token& after) {
  return is_among(mark, {"(", ")", "{", "}", ";", ",", "!", "&&", "::", "<<", "?", ":"}) ||
         (mark.is("*") && after.is(")")) || (mark.is("-") && after.is("1")) ||
         (mark.is("=") && before.text == after.text);
}

/// `void* name = function();`, which a handout leaves for the student to use.
constexpr std::size_t kFetchTokens = 8;

bool fetches_pointer(const std::vector<Token>& code, std::size_t at) {
  return code[at].is("void") && code[at + 1].is("*") && code[at + 3].is("=") &&
         code[at + 5].is("(") && code[at + 6].is(")") && code[at + 7].is(";");
}

}  // namespace

bool is_stub(const std::vector<Token>& code, std::size_t open, std::size_t close,
             const std::vector<Words>& parameters) {
  Words arguments;
  for (const Words& words : parameters) arguments.insert(words.begin(), words.end());
  Words fetched;
  bool returning = false;
  for (std::size_t index = open + 1; index < close; ++index) {
    const Token& token = code[index];
    returning = token.is("return") || (returning && !token.is(";"));
    if (index + kFetchTokens <= close && fetches_pointer(code, index)) {
      fetched.emplace(code[index + 2].text);
      index += kFetchTokens - 1;
    } else if (token.kind == Token::Kind::Mark) {
      if (!is_idle_mark(code[index - 1], token, code[index + 1])) return false;
    } else if (token.kind == Token::Kind::Word) {
      const bool unused = !returning && fetched.contains(token.text);
      if (!unused && !arguments.contains(token.text) && !is_idle_word(token)) return false;
    }
  }
  return true;
}

}  // namespace heapvet
