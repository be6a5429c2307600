#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace heapvet {

// Each of these makes somebody else's text stay text in one kind of output, and gives valid UTF-8.

/// Replaces each byte that is no part of a UTF-8 character with U+FFFD.
std::string valid_utf8(std::string_view text);

/// Spells out control characters and those that reorder text, as `\x1b` and `\u202e`.
/// Tabs and line feeds stay.
std::string terminal_text(std::string_view text);

/// The same, spelling out tabs and line feeds too.
std::string terminal_line(std::string_view text);

/// For HTML and XML 1.0, in an element or a quoted attribute.
std::string markup_text(std::string_view text);

/// One field of RFC 4180. What a spreadsheet would take for a formula gets an apostrophe.
std::string csv_field(std::string_view text);

/// One word for a shell, on one line: bare, in single quotes, or for control characters in `$'`.
std::string shell_word(std::string_view text);
std::string shell_command(const std::vector<std::string>& words);

/// A string literal of C or C++.
std::string c_string(std::string_view text);

/// One line that neither ends a C comment, of either kind, nor continues it.
std::string c_comment_text(std::string_view text);

}  // namespace heapvet
