#pragma once

// Each comparison allows whatever was only added.

#include <map>
#include <set>
#include <string>
#include <vector>

#include "release.hpp"

namespace heapvet::test::released {

/// The fields and types that some documents of one format have between them.
class Shape {
 public:
  void add(const Json& value, const std::string& path = "");
  /// What a reader of this shape would miss in the later one.
  Words lost_in(const Shape& later) const;

 private:
  struct Place {
    std::set<std::string> types;  ///< Null says nothing of a type, and is not among them.
    std::size_t values = 0;
    std::size_t objects = 0;
    std::string parent;
  };
  /// Whether every object that could have the field has it.
  bool always_has(const std::string& path) const;

  std::map<std::string, Place> places_;
};

using Rows = std::vector<Words>;
Rows parse_csv(std::string_view text);

void expect_same_shape(const Shape& stored, const Shape& fresh);
void expect_columns_in_place(const Rows& stored, const Rows& fresh);
/// Every value of `stored` must be in `fresh`, in the same place.
void expect_contained(const Json& stored, const Json& fresh);

}  // namespace heapvet::test::released
