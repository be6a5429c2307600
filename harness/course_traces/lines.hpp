#pragma once

#include <array>
#include <optional>
#include <string>
#include <string_view>

#include "invariants/address.hpp"

namespace heapvet {

/// Walks the lines of a course's trace that are not blank or `#` comments, as words.
class CourseLines {
 public:
  explicit CourseLines(std::string_view text) : rest_(text) {}

  /// False at the end of the text.
  bool next();

  /// `=` is a word wherever it stands. A line longer than any call counts as one word longer.
  std::size_t size() const { return size_; }
  std::string_view operator[](std::size_t index) const {
    return index < size_ ? words_[index] : "";
  }
  /// In any letter case; `keyword` is in lower case.
  bool has_keyword(std::size_t index, std::string_view keyword) const;
  std::optional<Bytes> number(std::size_t index) const;

  /// Throws TraceError, naming this line.
  [[noreturn]] void refuse(const std::string& problem) const;

 private:
  std::string_view rest_;
  std::size_t line_ = 0;
  std::array<std::string_view, 5> words_;
  std::size_t size_ = 0;
};

}  // namespace heapvet
