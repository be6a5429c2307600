#include "harness/course_traces/lines.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>

#include "harness/trace/text.hpp"

namespace heapvet {

bool CourseLines::next() {
  const auto is_blank = [](char character) { return static_cast<unsigned char>(character) <= ' '; };
  size_ = 0;
  while (size_ == 0 && !rest_.empty()) {
    const std::string_view line = rest_.substr(0, rest_.find('\n'));
    rest_.remove_prefix(std::min(line.size() + 1, rest_.size()));
    ++line_;
    for (std::size_t at = 0; at < line.size() && line[at] != '#' && size_ < words_.size();) {
      const std::size_t start = at++;
      if (is_blank(line[start])) continue;
      while (line[start] != '=' && at < line.size() && !is_blank(line[at]) && line[at] != '=' &&
             line[at] != '#') {
        ++at;
      }
      words_[size_++] = line.substr(start, at - start);
    }
  }
  return size_ > 0;
}

bool CourseLines::has_keyword(std::size_t index, std::string_view keyword) const {
  return is_keyword((*this)[index], keyword);
}

std::optional<Bytes> CourseLines::number(std::size_t index) const {
  const std::string_view word = (*this)[index];
  Bytes value = 0;
  const auto [end, error] = std::from_chars(word.begin(), word.end(), value);
  return error == std::errc() && end == word.end() ? std::optional(value) : std::nullopt;
}

void CourseLines::refuse(const std::string& problem) const {
  throw TraceError(fmt::format("line {}: {}", line_, problem));
}

}  // namespace heapvet
