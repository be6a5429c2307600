#pragma once

#include <cstdint>
#include <string>
#include <string_view>

namespace heapvet {

/// Text as people save it (a byte-order mark, UTF-16 or UTF-32, CR or CRLF, a legacy code page),
/// as valid UTF-8 with LF line ends.
std::string decode_text(std::string_view bytes);

/// Whether the bytes are no text in any of those encodings.
bool looks_binary(std::string_view bytes);

/// The length of the well-formed UTF-8 character that `bytes` starts with, or 0. Sets `point` to
/// it.
std::size_t utf8_character_length(std::string_view bytes, std::uint32_t* point = nullptr);

/// ASCII letters in lower case; other bytes as they are.
std::string lower_case(std::string_view text);

}  // namespace heapvet
