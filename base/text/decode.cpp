#include "base/text/decode.hpp"

#include <iconv.h>

#include <algorithm>
#include <array>
#include <boost/algorithm/string/case_conv.hpp>
#include <boost/nowide/utf/utf.hpp>
#include <cerrno>
#include <functional>
#include <optional>

namespace heapvet {
namespace {

using namespace std::string_view_literals;

constexpr std::size_t kSniffedBytes = 4096;

struct WideEncoding {
  const char* name;
  std::string_view mark;
};

// UTF-32LE comes first, as its mark starts with that of UTF-16LE.
constexpr std::array kWideEncodings = {
    WideEncoding{"UTF-32LE", "\xFF\xFE\0\0"sv}, WideEncoding{"UTF-32BE", "\0\0\xFE\xFF"sv},
    WideEncoding{"UTF-16LE", "\xFF\xFE"sv}, WideEncoding{"UTF-16BE", "\xFE\xFF"sv}};

std::optional<WideEncoding> wide_encoding_of(std::string_view bytes) {
  for (const WideEncoding& encoding : kWideEncodings) {
    if (bytes.starts_with(encoding.mark)) return encoding;
  }
  // With no mark, UTF-16 shows by the zero half of each ASCII character.
  const std::size_t pairs = std::min(bytes.size(), kSniffedBytes) / 2;
  std::size_t little = 0;
  std::size_t big = 0;
  for (std::size_t pair = 0; pair < pairs; ++pair) {
    const bool first = bytes[2 * pair] != 0;
    const bool second = bytes[2 * pair + 1] != 0;
    if (!first && !second) return std::nullopt;
    little += second ? 0 : 1;
    big += first ? 0 : 1;
  }
  if (2 * little > pairs) return WideEncoding{"UTF-16LE", {}};
  if (2 * big > pairs) return WideEncoding{"UTF-16BE", {}};
  return std::nullopt;
}

/// Skips `unit` bytes, for a U+FFFD, at each invalid sequence; with no `unit` it gives up there.
std::optional<std::string> convert_to_utf8(std::string_view bytes, const char* from,
                                           std::size_t unit) {
  iconv_t converter = iconv_open("UTF-8", from);
  if (reinterpret_cast<std::intptr_t>(converter) == -1) return std::nullopt;
  std::string text;
  std::array<char, 16384> buffer{};
  char* in = const_cast<char*>(bytes.data());
  std::size_t left = bytes.size();
  while (left > 0) {
    char* out = buffer.data();
    std::size_t room = buffer.size();
    const bool invalid =
        iconv(converter, &in, &left, &out, &room) == static_cast<std::size_t>(-1) && errno != E2BIG;
    text.append(buffer.data(), out);
    if (!invalid) continue;
    if (unit == 0) break;
    text += "\uFFFD";
    in += std::min(unit, left);
    left -= std::min(unit, left);
  }
  iconv_close(converter);
  if (left > 0) return std::nullopt;
  return text;
}

bool is_ascii_byte(char byte) { return static_cast<unsigned char>(byte) < 0x80; }

/// UTF-8, perhaps with a few bytes pasted in from a Western code page. Nothing if the ill-formed
/// bytes are too many for that: East Asian code pages are often well-formed by chance.
std::optional<std::string> from_mostly_utf8(std::string_view bytes) {
  std::string text;
  std::size_t wide = 0;
  std::size_t stray = 0;
  std::size_t done = 0;
  for (std::size_t at = 0; at < bytes.size();) {
    const std::size_t length = utf8_character_length(bytes.substr(at));
    wide += length > 1 ? 1 : 0;
    at += length;
    if (length != 0) continue;
    constexpr std::size_t kMostStrayBytes = 16;
    if (++stray > kMostStrayBytes) return std::nullopt;
    text.append(bytes.substr(done, at - done));
    text += convert_to_utf8(bytes.substr(at, 1), "CP1252", 1).value_or("?");
    done = ++at;
  }
  if (3 * stray > wide) return std::nullopt;
  return text.append(bytes.substr(done));
}

/// Guesses the code page. Whatever it guesses, ASCII that follows ASCII stays as it is.
std::string from_legacy_code_page(std::string_view bytes) {
  std::size_t high = 0;
  std::size_t in_runs = 0;
  for (std::size_t index = 0; index < bytes.size(); ++index) {
    if (is_ascii_byte(bytes[index])) continue;
    ++high;
    if (index > 0 && !is_ascii_byte(bytes[index - 1])) ++in_runs;
  }
  // Western accents stand alone; East Asian text comes in runs. The latter matters to a compiler,
  // as the second byte of a character can be a backslash that would join two lines.
  if (3 * in_runs > high) {
    for (const char* name : {"GB2312", "EUC-KR", "CP932", "GBK", "BIG5"}) {
      if (auto text = convert_to_utf8(bytes, name, 0)) return *text;
    }
  }
  if (auto text = convert_to_utf8(bytes, "CP1252", 1)) return *text;
  std::string ascii(bytes);
  std::ranges::replace_if(ascii, std::not_fn(is_ascii_byte), '?');
  return ascii;
}

std::string to_utf8(std::string_view bytes) {
  if (const auto wide = wide_encoding_of(bytes)) {
    bytes.remove_prefix(wide->mark.size());
    if (auto text = convert_to_utf8(bytes, wide->name, wide->mark.size() == 4 ? 4 : 2)) {
      return *text;
    }
  }
  while (bytes.starts_with("\xEF\xBB\xBF")) bytes.remove_prefix(3);
  if (auto text = from_mostly_utf8(bytes)) return std::move(*text);
  return from_legacy_code_page(bytes);
}

}  // namespace

std::size_t utf8_character_length(std::string_view bytes, std::uint32_t* point) {
  namespace utf = boost::nowide::utf;
  const auto* next = bytes.begin();
  const utf::code_point read = utf::utf_traits<char>::decode(next, bytes.end());
  if (read == utf::illegal || read == utf::incomplete) return 0;
  if (point != nullptr) *point = read;
  return static_cast<std::size_t>(next - bytes.begin());
}

std::string decode_text(std::string_view bytes) {
  std::string text = to_utf8(bytes);
  if (text.ends_with('\x1A')) text.pop_back();  // DOS's end-of-file mark.
  std::size_t kept = std::min(text.find('\r'), text.size());
  for (std::size_t index = kept; index < text.size(); ++index) {
    if (text[index] != '\r') {
      text[kept++] = text[index];
      continue;
    }
    // CR CR LF is a CRLF file converted once more: still one line end.
    if (text.compare(index, 3, "\r\r\n") == 0) ++index;
    if (text.compare(index, 2, "\r\n") == 0) ++index;
    text[kept++] = '\n';
  }
  text.resize(kept);
  return text;
}

bool looks_binary(std::string_view bytes) {
  bytes = bytes.substr(0, kSniffedBytes);
  const std::string text = wide_encoding_of(bytes) ? to_utf8(bytes) : std::string(bytes);
  if (text.find('\0') != std::string::npos) return true;
  const auto controls = std::ranges::count_if(text, [](unsigned char byte) {
    return byte < ' ' && (byte < '\t' || byte > '\r') && byte != '\x1A' && byte != '\x1B';
  });
  return static_cast<std::size_t>(controls) * 50 > text.size();
}

std::string lower_case(std::string_view text) {
  return boost::to_lower_copy(std::string(text), std::locale::classic());
}

}  // namespace heapvet
