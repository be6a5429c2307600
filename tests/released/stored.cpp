// What users stored with a release opens whole.
#include <algorithm>
#include <boost/test/unit_test.hpp>
#include <cstdint>

#include "compare.hpp"

namespace heapvet::test::released {
namespace {

constexpr const char* kBumpLab = "inputs/labs/bump.toml";

/// A trace's calls, whatever its header and however its numbers are spelled.
Words calls_of(const std::string& trace) {
  Words calls;
  for (const std::string& line : split(trace, '\n')) {
    if (line.empty() || line.starts_with('#') || line.starts_with("heapvet-trace")) continue;
    Words words = split(line, ' ');
    for (std::string& word : words) {
      if (word == "SIZE_MAX") word = std::to_string(SIZE_MAX);
      if (word.starts_with("0x")) word = std::to_string(std::stoull(word, nullptr, 16));
    }
    calls.push_back(joined(words));
  }
  return calls;
}

/// What follows from a finding's trace and the lab alone.
std::string essence_of(const Json& finding) {
  Json essence = {{"trace", calls_of(finding.at("trace"))}};
  for (const char* field : {"input", "rule", "severity", "trigger"}) {
    essence[field] = finding.at(field);
  }
  return essence.dump();
}

/// A later release may find more in a trace, and play on where this one stopped.
void expect_replayed_whole(const Json& stored, const Json& fresh) {
  std::set<std::string> found;
  for (const Json& finding : fresh.at("findings")) found.insert(essence_of(finding));
  for (const Json& finding : stored.at("findings")) {
    BOOST_TEST(found.contains(essence_of(finding)), "not found: " << essence_of(finding));
  }
  for (const char* count : {"traces", "calls"}) {
    BOOST_TEST(fresh.at("stats").at(count).get<int>() >= stored.at("stats").at(count).get<int>());
  }
  expect_contained(stored.at("tiers"), fresh.at("tiers"));
}

/// Which groups of rules were applied shows that a lab's view, models and collector were read.
Json groups_applied_in(const Json& report, const Json& listing) {
  const Json& applied = report.at("rules_applied");
  Json groups = Json::object();
  for (const Json& rule : listing.at("rules")) {
    if (std::find(applied.begin(), applied.end(), rule.at("name")) == applied.end()) continue;
    groups[rule.at("group").get<std::string>()] = true;
  }
  return groups;
}

/// Leaves out the lists that a search fills. The reports of outputs.txt record their fields.
Json without_findings(Json result) {
  for (const char* list : {"findings", "files", "unreached"}) result.at(list).clear();
  return result;
}

/// Compares the cells of those columns for which `kept` holds, where the release filled them.
void expect_cells_kept(const Rows& stored, const Rows& fresh, bool (*kept)(const std::string&)) {
  expect_columns_in_place(stored, fresh);
  for (std::size_t column = 0; column < stored[0].size(); ++column) {
    if (!kept(stored[0][column])) continue;
    for (std::size_t row = 1; row < stored.size(); ++row) {
      if (!stored[row][column].empty()) BOOST_TEST(fresh[row].at(column) == stored[row][column]);
    }
  }
}

std::set<std::string> rules_broken_in(const Json& report) {
  std::set<std::string> rules;
  for (const Json& finding : report.at("findings")) {
    rules.insert(finding.at("rule").get<std::string>());
  }
  return rules;
}

bool is_lasting(const std::string& column) {
  return std::set<std::string>{"submission", "name",      "id",  "late",
                               "verdict",    "max_score", "lab", "feedback"}
      .contains(column);
}

void expect_files_kept(const Release& release, const fs::path& stored, const fs::path& now) {
  for (const fs::path& file : release.files_under(stored)) {
    BOOST_TEST(fs::exists(release.folder() / now / file), now / file << " is missing");
  }
}

/// Resumes a copy of the stored campaign that has only one of its folders.
void resume_campaign_from(const Release& release, const std::string& kept) {
  const fs::path campaign = "resumed-" + kept;
  fs::create_directory(release.folder() / campaign);
  release.copy("written/campaign/" + kept, campaign / kept);
  const Ran ran = release.expect(1, {"fuzz", "inputs/tripwire.c", "--lab", kBumpLab, "--seed", "1",
                                     "--out", campaign, "--format", "json", "--", "-runs=0"});

  const Json report = Json::parse(ran.out);
  const std::set<std::string> found = rules_broken_in(report);
  for (const std::string& rule :
       rules_broken_in(release.json("written/outputs/report/campaign.json"))) {
    BOOST_TEST(found.contains(rule), rule << " is not reported from " << kept);
  }
  for (const Json& files : report.at("files")) {
    BOOST_TEST(fs::exists(release.folder() / files.at("trace").get<std::string>()));
    BOOST_TEST(fs::exists(release.folder() / files.at("reproducer").get<std::string>()));
  }
}

}  // namespace

BOOST_AUTO_TEST_SUITE(stored)

BOOST_AUTO_TEST_CASE(traces_and_lab_files_replay_to_the_same_calls_and_findings) {
  for (Release& release : releases()) {
    const Json listing = release.json("written/outputs/list/all.json");
    for (const Output& output : release.outputs()) {
      if (output.arguments[0] != "replay" || output.file.parent_path() != "report") continue;
      const Json stored = Json::parse(output.stored);
      if (stored.at("verdict") == "not-checked") continue;
      BOOST_TEST_INFO_SCOPE(output.file);
      const Json fresh = Json::parse(output.fresh);
      expect_replayed_whole(stored, fresh);
      expect_contained(groups_applied_in(stored, listing), groups_applied_in(fresh, listing));
    }
  }
}

BOOST_AUTO_TEST_CASE(the_traces_in_a_report_replay_to_their_rules) {
  for (const Release& release : releases()) {
    const Scratch traces;
    Json stored = release.json("written/outputs/report/traces.json");
    int number = 0;
    for (Json& finding : stored.at("findings")) {
      const std::string name = std::to_string(++number) + ".trace";
      finding["input"] = traces.write(name, finding.at("trace").get<std::string>()).string();
    }
    stored["stats"] = {{"traces", number}, {"calls", number}};
    const Ran ran = release.expect(1, {"replay", traces.path(), "--on", "inputs/tripwire.c",
                                       "--lab", kBumpLab, "--format", "json"});
    expect_replayed_whole(stored, Json::parse(ran.out));
  }
}

BOOST_AUTO_TEST_CASE(a_rubric_keeps_its_lines_and_their_points) {
  const auto points_by_line = [](const std::string& gradescope) {
    Json points;
    const Json results = Json::parse(gradescope);
    for (const Json& line : results.at("tests")) {
      points[line.at("name").get<std::string>()] = line.at("max_score");
    }
    return points;
  };
  for (Release& release : releases()) {
    for (const Output& output : release.outputs()) {
      if (output.file.parent_path() != "gradescope") continue;
      BOOST_TEST_INFO_SCOPE(output.file);
      expect_contained(points_by_line(output.stored), points_by_line(output.fresh));
    }
  }
}

BOOST_AUTO_TEST_CASE(a_campaign_goes_on_from_its_findings) {
  for (const Release& release : releases()) resume_campaign_from(release, "found");
}

BOOST_AUTO_TEST_CASE(a_campaign_goes_on_from_its_corpus) {
  for (const Release& release : releases()) {
    resume_campaign_from(release, "corpus");
    expect_files_kept(release, "written/campaign/corpus", "resumed-corpus/corpus");
  }
}

BOOST_AUTO_TEST_CASE(shards_merge_to_the_same_rows_and_marks) {
  for (const Release& release : releases()) {
    release.expect(0, {"merge", "written/shard-1", "written/shard-2", "--out", "merged"});
    expect_cells_kept(parse_csv(release.text("written/marks/grades.csv")),
                      parse_csv(release.text("merged/grades.csv")),
                      [](const std::string& column) { return column != "reason"; });

    for (const fs::path shard : {"written/shard-1/students", "written/shard-2/students"}) {
      expect_files_kept(release, shard, "merged/students");
      for (const fs::path& file : release.files_under(shard)) {
        if (file.extension() != ".json") continue;
        BOOST_TEST_INFO_SCOPE(file);
        expect_contained(release.json(shard / file), release.json("merged/students" / file));
      }
    }
  }
}

// Another heapvet grades everybody again, so a mark may change, and who passes may not.
BOOST_AUTO_TEST_CASE(grading_goes_on_in_a_folder_of_results) {
  for (const Release& release : releases()) {
    release.copy("written/marks", "regraded");
    release.expect(0, {"grade", "inputs/class", "--lab", kBumpLab, "--budget", "2000", "--jobs",
                       "1", "--out", "regraded"});
    expect_cells_kept(parse_csv(release.text("written/marks/grades.csv")),
                      parse_csv(release.text("regraded/grades.csv")), is_lasting);

    Shape stored_results;
    Shape fresh_results;
    for (const fs::path& file : release.files_under("written/marks")) {
      if (file.extension() != ".json") continue;
      stored_results.add(without_findings(release.json("written/marks" / file)));
      fresh_results.add(without_findings(release.json("regraded" / file)));
    }
    expect_same_shape(stored_results, fresh_results);
  }
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace heapvet::test::released
