#include "base/text/escape.hpp"

#include <fmt/core.h>

#include <boost/algorithm/string/replace.hpp>
#include <boost/nowide/utf/utf.hpp>

#include "base/lists.hpp"
#include "base/text/decode.hpp"

namespace heapvet {
namespace {

namespace utf = boost::nowide::utf;

/// Calls `visit(code point, its bytes)`; a stray byte comes alone, as `utf::illegal`.
template <class Visit>
void for_each_character(std::string_view text, Visit visit) {
  while (!text.empty()) {
    utf::code_point point = utf::illegal;
    const std::size_t length = std::max<std::size_t>(utf8_character_length(text, &point), 1);
    visit(point, text.substr(0, length));
    text.remove_prefix(length);
  }
}

bool acts_on_display(utf::code_point point) {
  const bool control = point < 0x20 || (point >= 0x7F && point < 0xA0);
  const bool reorders =
      (point >= 0x2028 && point <= 0x202E) || (point >= 0x2066 && point <= 0x2069);
  const bool not_in_xml = point == 0xFFFE || point == 0xFFFF;
  return control || reorders || not_in_xml;
}

std::string spell_out_controls(std::string_view text, bool keep_layout) {
  std::string out;
  for_each_character(text, [&](utf::code_point point, std::string_view bytes) {
    if (point == utf::illegal) {
      out += "\uFFFD";
    } else if (!acts_on_display(point) || (keep_layout && (point == '\n' || point == '\t'))) {
      out += bytes;
    } else {
      out += point < 0x80 ? fmt::format("\\x{:02x}", point) : fmt::format("\\u{:04x}", point);
    }
  });
  return out;
}

bool is_bare_in_shell(unsigned char letter) {
  return letter < 0x80 &&
         (std::isalnum(letter) != 0 || contains(std::string_view("_-+=.,/:@%"), letter));
}

/// Backslash escapes as C and the shell's `$'` share them.
std::string backslashed(std::string_view text, std::string_view special) {
  std::string out;
  for_each_character(text, [&](utf::code_point point, std::string_view bytes) {
    if (point == '\n') {
      out += "\\n";
    } else if (point == utf::illegal || acts_on_display(point)) {
      for (const char byte : bytes)
        out += fmt::format("\\{:03o}", static_cast<unsigned char>(byte));
    } else {
      if (special.find(bytes[0]) != std::string_view::npos) out += '\\';
      out += bytes;
    }
  });
  return out;
}

}  // namespace

std::string valid_utf8(std::string_view text) {
  std::string out;
  for_each_character(text, [&](utf::code_point point, std::string_view bytes) {
    out += point == utf::illegal ? "\uFFFD" : bytes;
  });
  return out;
}

std::string terminal_text(std::string_view text) { return spell_out_controls(text, true); }

std::string terminal_line(std::string_view text) { return spell_out_controls(text, false); }

std::string markup_text(std::string_view text) {
  std::string out = terminal_text(text);
  constexpr std::pair<const char*, const char*> kEntities[] = {
      {"&", "&amp;"}, {"<", "&lt;"}, {">", "&gt;"}, {"\"", "&quot;"}, {"'", "&#39;"}};
  for (const auto& [mark, entity] : kEntities) boost::replace_all(out, mark, entity);
  return out;
}

std::string csv_field(std::string_view text) {
  std::string field = terminal_text(text);
  const std::size_t first = field.find_first_not_of(" \t\n");
  if (first != std::string::npos && field.find_first_of("=+-@") == first) field.insert(0, "'");
  if (field.find_first_of(",;\"\t\n") == std::string::npos) return field;
  return '"' + boost::replace_all_copy(field, "\"", "\"\"") + '"';
}

std::string shell_word(std::string_view text) {
  if (!text.empty() && std::ranges::all_of(text, is_bare_in_shell)) return std::string(text);
  if (terminal_line(text) != text) return "$'" + backslashed(text, "\\'") + "'";
  return "'" + boost::replace_all_copy(std::string(text), "'", "'\\''") + "'";
}

std::string shell_command(const std::vector<std::string>& words) {
  std::string command;
  for (const std::string& word : words) append_listed(command, shell_word(word), " ");
  return command;
}

// A question mark could start a trigraph.
std::string c_string(std::string_view text) { return '"' + backslashed(text, "\\\"?") + '"'; }

std::string c_comment_text(std::string_view text) {
  std::string out;
  for (const char letter : terminal_line(text)) {
    const char previous = out.empty() ? ' ' : out.back();
    const bool closes = previous == '*' && letter == '/';
    const bool opens = previous == '/' && letter == '*';
    if (closes || opens || (previous == '?' && letter == '/')) out += ' ';
    out += letter;
  }
  const std::size_t last = out.find_last_not_of(' ');
  if (last != std::string::npos && out[last] == '\\') out += '.';
  return out;
}

}  // namespace heapvet
