#pragma once

#include <cstdint>
#include <initializer_list>
#include <string>
#include <string_view>
#include <vector>

#include "base/files.hpp"

namespace heapvet {

/// A value of a lab file that knows where it was written. Each accessor throws a UserError that
/// names the line if the value has another type.
struct LabValue {
  enum class Kind { Table, List, Text, Integer, Real, Flag };

  Kind kind = Kind::Table;
  std::string key;  ///< In lower case; an item of a list has the list's.
  fs::path file;
  unsigned line = 0;
  std::string characters;
  std::int64_t whole = 0;  ///< An integer, or a flag.
  double fraction = 0;
  std::vector<LabValue> children;  ///< In the order written.

  const std::string& text() const;
  std::string keyword() const;  ///< The text in lower case.
  std::int64_t integer() const;
  double number() const;  ///< An integer will do.
  bool flag() const;
  const std::vector<LabValue>& entries() const;  ///< Of a table.
  std::vector<LabValue> items() const;           ///< Of a list; anything else is a list of one.
  std::vector<std::string> texts() const;

  /// A table's entry, or null. `-` and `_` in a key are the same.
  const LabValue* find(std::string_view name) const;
  /// The items of a table's entry; none if it has no such entry.
  std::vector<LabValue> listed(std::string_view name) const;
  bool is(std::string_view name) const;
  /// Refuses any other key in this table.
  void allow_only(std::initializer_list<std::string_view> names) const;
  /// Tables merge key by key; anything else is replaced.
  void merge(const LabValue& newer);

  /// Throws UserError: "FILE:LINE: problem".
  [[noreturn]] void refuse(const std::string& problem) const;
};

/// Reads a TOML file in any encoding that `decode_text` knows. Throws UserError.
LabValue read_toml(const fs::path& file);

}  // namespace heapvet
