#pragma once

// Small operations on lists that C++20's library lacks.

#include <algorithm>
#include <sstream>
#include <string>
#include <vector>

namespace heapvet {

bool contains(const auto& items, const auto& item) {
  return std::find(std::begin(items), std::end(items), item) != std::end(items);
}

/// For a short list whose order is shown to the user.
template <class Item>
void add_once(std::vector<Item>& items, const Item& item) {
  if (!contains(items, item)) items.push_back(item);
}

template <class Item>
void append(std::vector<Item>& items, const std::vector<Item>& more) {
  items.insert(items.end(), more.begin(), more.end());
}

/// Zero for an empty list.
template <class Number>
Number median(std::vector<Number> values) {
  std::ranges::sort(values);
  return values.empty() ? 0 : (values[(values.size() - 1) / 2] + values[values.size() / 2]) / 2;
}

/// A separator at the very end starts no further piece, so text splits into its lines.
inline std::vector<std::string> split(std::string_view text, char separator) {
  std::vector<std::string> pieces;
  std::istringstream stream{std::string(text)};
  for (std::string piece; std::getline(stream, piece, separator);) pieces.push_back(piece);
  return pieces;
}

inline void append_listed(std::string& list, std::string_view item, const char* between = ", ") {
  list.append(list.empty() ? "" : between).append(item);
}

}  // namespace heapvet
