// What the command prints for scripts still has every field and column of the release.
#include <algorithm>
#include <boost/archive/iterators/binary_from_base64.hpp>
#include <boost/archive/iterators/transform_width.hpp>
#include <boost/test/unit_test.hpp>
#include <iterator>

#include "compare.hpp"

namespace heapvet::test::released {
namespace {

Json json_in(const fs::path& file, const std::string& text) {
  if (file.extension() == ".last-line") return Json::parse(split(text, '\n').back());
  if (file.extension() != ".base64") return Json::parse(text);
  using namespace boost::archive::iterators;
  using Decoder = transform_width<binary_from_base64<const char*>, 8, 6>;
  const std::size_t digits = text.find_last_not_of("=\n") + 1;
  std::string decoded;
  std::copy_n(Decoder(text.c_str()), digits * 6 / 8, std::back_inserter(decoded));
  return Json::parse(decoded);
}

}  // namespace

BOOST_AUTO_TEST_SUITE(outputs)

BOOST_AUTO_TEST_CASE(json_keeps_every_field_and_its_type) {
  for (Release& release : releases()) {
    // By format and not by file, since which finding has which evidence may change.
    std::map<fs::path, std::pair<Shape, Shape>> formats;
    for (const Output& output : release.outputs()) {
      if (output.file.extension() == ".csv") continue;
      auto& [stored, fresh] = formats[output.file.parent_path()];
      stored.add(json_in(output.file, output.stored));
      fresh.add(json_in(output.file, output.fresh));
    }
    for (const auto& [format, shapes] : formats) {
      BOOST_TEST_INFO_SCOPE("the JSON of " << format);
      expect_same_shape(shapes.first, shapes.second);
    }
  }
}

BOOST_AUTO_TEST_CASE(json_keeps_the_values_that_scripts_branch_on) {
  for (Release& release : releases()) {
    for (const Output& output : release.outputs()) {
      if (output.file.extension() == ".csv") continue;
      BOOST_TEST_INFO_SCOPE(output.file);
      const Json stored = json_in(output.file, output.stored);
      const Json fresh = json_in(output.file, output.fresh);
      for (const std::string place :
           {"/schema", "/subject", "/lab", "/verdict", "/seed", "/strict", "/status", "/gradable",
            "/exhaustive/depth", "/reference", "/subjects/0/name", "/subjects/0/results/0/status",
            "/subjects/0/cost_growth/malloc/growth", "/subjects/0/cost_growth/malloc/in"}) {
        const Json::json_pointer pointer(place);
        if (!stored.contains(pointer)) continue;
        BOOST_TEST_INFO(place);
        BOOST_TEST(fresh.value(pointer, Json()).dump() == stored.at(pointer).dump());
      }
    }
  }
}

BOOST_AUTO_TEST_CASE(csv_keeps_every_column_in_its_place) {
  for (Release& release : releases()) {
    for (const Output& output : release.outputs()) {
      if (output.file.extension() != ".csv") continue;
      BOOST_TEST_INFO_SCOPE(output.file);
      expect_columns_in_place(parse_csv(output.stored), parse_csv(output.fresh));
    }
  }
}

BOOST_AUTO_TEST_CASE(the_comparison_of_shapes_minds_losses_and_not_additions) {
  const auto losses = [](const char* later_text) {
    Shape earlier;
    earlier.add(Json::parse(R"([{"a": 1, "b": null, "c": [""]}, {"a": 2.5, "b": null}])"));
    Shape later;
    later.add(Json::parse(later_text));
    return joined(earlier.lost_in(later));
  };
  BOOST_TEST(losses(R"([{"a": 3, "b": "", "c": [""], "d": 0}])").empty());
  BOOST_TEST(losses(R"([{"a": 3, "b": 0, "c": []}])").empty());
  BOOST_TEST(losses(R"([{"a": 3, "c": [""]}])") == "[].b is gone");
  BOOST_TEST(losses(R"([{"a": 3, "b": 0, "c": [0]}])") == "[].c[] is no longer of type string");
  BOOST_TEST(losses(R"([{"a": 3, "b": 0, "c": [""]}, {"a": 3}])") == "[].b is sometimes left out");
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace heapvet::test::released
