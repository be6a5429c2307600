#include "report/text/layout.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include <algorithm>
#include <cstdlib>

namespace heapvet {
namespace {

bool continues_character(char byte) { return (static_cast<unsigned char>(byte) & 0xC0U) == 0x80; }

/// UTF-8's lead byte tells the wide scripts (U+3000 to U+DFFF) and emoji well enough.
std::size_t columns_from_lead(char byte) {
  const auto lead = static_cast<unsigned char>(byte);
  if (continues_character(byte)) return 0;
  return (lead >= 0xE3 && lead <= 0xED) || lead >= 0xF0 ? 2 : 1;
}

}  // namespace

std::string Paint::grave(Severity severity, std::string_view text) const {
  if (severity == Severity::Fault) return in("1;31", text);
  return in(severity == Severity::Deviation ? "1;35" : "1;33", text);
}

std::string Paint::in(std::string_view code, std::string_view text) const {
  return colour_ ? fmt::format("\x1b[{}m{}\x1b[0m", code, text) : std::string(text);
}

bool stdout_takes_colour() {
  const char* refusal = std::getenv("NO_COLOR");
  const char* terminal = std::getenv("TERM");
  return isatty(STDOUT_FILENO) != 0 && (refusal == nullptr || *refusal == '\0') &&
         (terminal == nullptr || std::string_view(terminal) != "dumb");
}

std::size_t columns_of(std::string_view text) {
  std::size_t columns = 0;
  bool in_colour_code = false;
  for (const char byte : text) {
    in_colour_code = in_colour_code || byte == '\x1b';
    if (!in_colour_code) columns += columns_from_lead(byte);
    in_colour_code = in_colour_code && byte != 'm';
  }
  return columns;
}

std::string padded(std::string text, std::size_t columns) {
  text.append(columns - std::min(columns, columns_of(text)), ' ');
  return text;
}

std::string clipped(std::string text, std::size_t columns) {
  if (columns_of(text) <= columns) return text;
  constexpr std::string_view kCut = "...";
  std::size_t kept = 0;
  for (std::size_t used = kCut.size(); used + columns_from_lead(text[kept]) <= columns; ++kept) {
    used += columns_from_lead(text[kept]);
  }
  text.resize(kept);
  return text += kCut;
}

std::string folded(std::string_view lead, std::string_view text, std::size_t indent) {
  std::string out(lead);
  std::size_t column = columns_of(lead);
  for (bool first = true; !text.empty(); first = false) {
    const std::string_view word = text.substr(0, text.find(' '));
    text.remove_prefix(std::min(text.size(), word.size() + 1));
    if (column > indent && column + (first ? 0 : 1) + columns_of(word) > kTextColumns) {
      out.erase(out.find_last_not_of(' ') + 1);
      out += '\n' + std::string(indent, ' ');
      column = indent;
    } else if (!first) {
      out += ' ';
      ++column;
    }
    out += word;
    column += columns_of(word);
  }
  return out + '\n';
}

}  // namespace heapvet
