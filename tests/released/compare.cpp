#include "compare.hpp"

#include <boost/test/unit_test.hpp>
#include <utility>

namespace heapvet::test::released {

void Shape::add(const Json& value, const std::string& path) {
  Place& place = places_[path];
  ++place.values;
  if (!value.is_null()) place.types.insert(value.type_name());
  if (value.is_array()) {
    for (const Json& item : value) add(item, path + "[]");
  } else if (value.is_object()) {
    ++place.objects;
    for (const auto& field : value.items()) {
      const std::string inner = path + "." + field.key();
      add(field.value(), inner);
      places_[inner].parent = path;
    }
  }
}

bool Shape::always_has(const std::string& path) const {
  const Place& place = places_.at(path);
  // Blame may have nothing to say of a location.
  if (path.empty() || path.ends_with("[]") || path.ends_with(".location.note")) return false;
  return place.values == places_.at(place.parent).objects;
}

Words Shape::lost_in(const Shape& later) const {
  Words losses;
  for (const auto& [path, place] : places_) {
    const auto found = later.places_.find(path);
    if (found == later.places_.end()) {
      // A list of notes may be empty now. An empty list of objects would hide their fields.
      if (!path.ends_with("[]") || place.objects > 0) losses.push_back(path + " is gone");
    } else if (!place.types.empty() && place.types != found->second.types) {
      losses.push_back(path + " is no longer of type " + *place.types.begin());
    } else if (always_has(path) && !later.always_has(path)) {
      losses.push_back(path + " is sometimes left out");
    }
  }
  return losses;
}

Rows parse_csv(std::string_view text) {
  Rows rows;
  Words row(1);
  bool quoted = false;
  for (std::size_t at = 0; at < text.size(); ++at) {
    const char letter = text[at];
    if (letter == '"') {
      quoted = !quoted;
      if (quoted && at > 0 && text[at - 1] == '"') row.back() += '"';
    } else if (!quoted && letter == ',') {
      row.emplace_back();
    } else if (!quoted && letter == '\n') {
      rows.push_back(std::exchange(row, Words(1)));
    } else if (quoted || letter != '\r') {
      row.back() += letter;
    }
  }
  return rows;
}

void expect_same_shape(const Shape& stored, const Shape& fresh) {
  const Words losses = stored.lost_in(fresh);
  BOOST_TEST(losses.empty(), Json(losses).dump());
}

void expect_columns_in_place(const Rows& stored, const Rows& fresh) {
  BOOST_TEST_REQUIRE(fresh.size() == stored.size());
  expect_contained(stored.at(0), fresh.at(0));
  for (const Words& row : fresh) BOOST_TEST(row.size() == fresh[0].size());
}

void expect_contained(const Json& stored, const Json& fresh) {
  Json changes = Json::array();
  for (Json change : Json::diff(stored, fresh)) {
    if (change.at("op") == "add") continue;
    change["stored"] = stored.at(Json::json_pointer(change.at("path").get<std::string>()));
    changes.push_back(change);
  }
  BOOST_TEST(changes.empty(), changes.dump());
}

}  // namespace heapvet::test::released
