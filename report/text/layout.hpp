#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "invariants/rule.hpp"

namespace heapvet {

inline constexpr std::size_t kTextColumns = 80;

/// Colours text, or leaves it alone. Nothing is ever said by colour only.
class Paint {
 public:
  explicit Paint(bool colour) : colour_(colour) {}

  std::string strong(std::string_view text) const { return in("1", text); }
  std::string faint(std::string_view text) const { return in("2", text); }
  std::string good(std::string_view text) const { return in("1;32", text); }
  std::string margin(std::string_view text) const { return in("1;34", text); }
  std::string grave(Severity severity, std::string_view text) const;

 private:
  std::string in(std::string_view code, std::string_view text) const;

  bool colour_;
};

/// Whether stdout is a terminal whose user has not refused colour.
bool stdout_takes_colour();

/// The columns that escaped text takes; colour takes none.
std::size_t columns_of(std::string_view text);
std::string padded(std::string text, std::size_t columns);
/// Ends in "..." if anything was cut.
std::string clipped(std::string text, std::size_t columns);

/// `lead`, then the words of escaped `text` folded to the page; later lines start at `indent`.
std::string folded(std::string_view lead, std::string_view text, std::size_t indent);

}  // namespace heapvet
