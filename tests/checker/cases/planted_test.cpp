// The samples, with mistakes planted that no list of faults has.

#include <boost/test/unit_test.hpp>
#include <nlohmann/json.hpp>

#include "tests/support/command.hpp"
#include "tests/support/samples.hpp"

namespace heapvet::test {
namespace {

/// Each finding's severity, rule and trigger.
std::string findings_in(const std::filesystem::path& folder) {
  const auto report = nlohmann::json::parse(run_heapvet({"check", folder, "--format", "json"}).out);
  std::string text;
  for (const nlohmann::json& finding : report["findings"]) {
    text += finding.value("severity", "") + " " + finding.value("rule", "");
    text += finding["trigger"].is_null() ? ";" : " " + finding.value("trigger", "") + ";";
  }
  return text;
}

}  // namespace

BOOST_AUTO_TEST_CASE(two_corruptions_under_plain_calls_are_both_told) {
  const Scratch folder;
  const std::vector<Fault> faults = faults_of("csapp");
  materialise(*std::ranges::find(faults, "stale-last-block", &Fault::name), folder.path());
  plant(*std::ranges::find(faults, "class-past-the-table", &Fault::name), folder.path());
  const std::string findings = findings_in(folder.path());
  BOOST_TEST(findings.starts_with("fault global-overflow;fault live-write;"), findings);
}

BOOST_AUTO_TEST_CASE(a_refusal_that_the_handout_names_must_be_handled) {
  const Scratch folder;
  materialise({.lab = "comp2310",
               .sample = "basic",
               .file = "mymalloc.c",
               .find = "if (chunk == MAP_FAILED) return false;"},
              folder.path());
  const std::string findings = findings_in(folder.path());
  BOOST_TEST(findings.starts_with("fault crash;"), findings);
}

BOOST_AUTO_TEST_CASE(trusting_a_status_word_is_only_a_warning) {
  BOOST_TEST(findings_in(source_dir() / "tests/samples/dpst1092/current") ==
             "warning live-write forged-header;");
}

}  // namespace heapvet::test
