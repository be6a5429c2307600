// The commands, flags, exit statuses and names of a release are still accepted.
#include <boost/test/unit_test.hpp>

#include "compare.hpp"

namespace heapvet::test::released {
namespace {

/// `a {b,c}` is `a b` and `a c`.
std::vector<Words> alternatives_of(const Words& pattern) {
  std::vector<Words> lines(1);
  for (const std::string& word : pattern) {
    const Words choices =
        word.starts_with('{') ? split(word.substr(1, word.size() - 2), ',') : Words{word};
    std::vector<Words> longer;
    for (const Words& line : lines) {
      for (const std::string& choice : choices) longer.emplace_back(line).push_back(choice);
    }
    lines = std::move(longer);
  }
  return lines;
}

Words names_of(const Release& release, const char* kind) {
  const Json listing = release.json("written/outputs/list/all.json");
  Words names;
  for (const Json& entry : listing.at(kind)) names.push_back(entry.at("name"));
  return names;
}

/// Rubrics give points by group, so a rule must stay in its own.
Json groups_by_name(const Json& listing) {
  Json groups;
  for (const char* kind : {"variants", "labs", "rules", "workloads"}) {
    for (const Json& entry : listing.at(kind)) {
      groups[kind][entry.at("name").get<std::string>()] = entry.value("group", "");
    }
  }
  return groups;
}

/// Reads a lab and builds nothing: this shard of the class is empty.
void expect_lab_read(const Release& release, int status, const std::string& lab) {
  release.expect(status,
                 {"grade", "inputs/class", "--lab", lab, "--shard", "99/99", "--out", "nobody"});
}

}  // namespace

BOOST_AUTO_TEST_SUITE(names)

BOOST_AUTO_TEST_CASE(every_command_line_exits_as_it_did) {
  for (const Release& release : releases()) {
    for (const Words& row : release.table("command-lines.txt")) {
      for (const Words& arguments : alternatives_of({row.begin() + 1, row.end()})) {
        release.expect(std::stoi(row[0]), arguments);
      }
    }
  }
}

BOOST_AUTO_TEST_CASE(every_name_is_still_listed) {
  for (const Release& release : releases()) {
    const Json fresh = Json::parse(release.expect(0, {"list", "--format", "json"}).out);
    expect_contained(groups_by_name(release.json("written/outputs/list/all.json")),
                     groups_by_name(fresh));
  }
}

BOOST_AUTO_TEST_CASE(every_variant_is_a_subject) {
  for (const Release& release : releases()) {
    for (const std::string& name : names_of(release, "variants")) {
      release.expect(0, {"replay", "written/traces/workload.trace", "--on", name});
    }
  }
}

BOOST_AUTO_TEST_CASE(every_workload_is_printed) {
  for (const Release& release : releases()) {
    for (const std::string& name : names_of(release, "workloads")) {
      release.expect(0, {"workload", name, "--items", "10", "--rounds", "1"});
    }
  }
}

BOOST_AUTO_TEST_CASE(every_lab_can_be_named) {
  for (const Release& release : releases()) {
    for (const std::string& name : names_of(release, "labs")) expect_lab_read(release, 0, name);
    expect_lab_read(release, 2, "no-such-lab");
  }
}

BOOST_AUTO_TEST_CASE(every_rule_is_explained_and_can_be_named_in_a_lab_file) {
  for (const Release& release : releases()) {
    std::string lab = "version = 1\n[severities]\n";
    for (const std::string& name : names_of(release, "rules")) {
      release.expect(0, {"explain", name});
      lab += name + " = \"off\"\n";
    }
    const Scratch scratch;
    expect_lab_read(release, 0, scratch.write("known.toml", lab));
    expect_lab_read(release, 2, scratch.write("unknown.toml", lab + "no-such-rule = \"off\"\n"));
  }
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace heapvet::test::released
