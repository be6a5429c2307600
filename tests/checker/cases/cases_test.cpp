// Each folder here is a small allocator that is easy to judge wrongly.

#include <boost/test/unit_test.hpp>
#include <nlohmann/json.hpp>

#include "tests/support/command.hpp"

namespace heapvet::test {
namespace {

using nlohmann::json;

std::vector<std::string> arguments_for(const std::string& name, const char* budget = "250000") {
  const std::filesystem::path folder = source_dir() / "tests/checker/cases" / name;
  std::vector<std::string> arguments = {"check", folder, "--budget", budget};
  if (exists(folder / "lab.toml"))
    arguments.insert(arguments.end(), {"--lab", folder / "lab.toml"});
  return arguments;
}

json report_of(std::vector<std::string> arguments, const std::vector<std::string>& more = {}) {
  arguments.insert(arguments.end(), {"--format", "json"});
  arguments.insert(arguments.end(), more.begin(), more.end());
  return json::parse(run_heapvet(arguments).out);
}

/// The verdict, and then the rules that fail the check.
std::string outcome(const json& report) {
  std::string text = report["verdict"];
  for (const json& finding : report["findings"]) {
    if (finding["severity"] != "warning") text += " " + finding.value("rule", "");
  }
  return text;
}

}  // namespace

BOOST_AUTO_TEST_CASE(correct_code_gets_no_finding) {
  for (const char* name :
       {"aligned-capacity", "big-arena", "course-memlib-helpers", "course-ndebug", "extern-inline",
        "fixed-mapping", "free-array-of-payloads", "growing-mappings", "helper-called-mm-init",
        "reserve-then-commit", "seeded-once", "wants-aligned-arena", "init-with-argument",
        "local-thread-local", "names-mappings", "oversized-calloc", "starter-calloc-zero",
        "usable-size-alias", "zero-size-break"}) {
    const json report = report_of(arguments_for(name), {"--strict"});
    BOOST_TEST(report["verdict"] == "pass", name << ": " << report.dump(2));
  }
}

BOOST_AUTO_TEST_CASE(each_bug_is_found_and_told_once) {
  const std::pair<const char*, const char*> cases[] = {
      {"64-bit-course-excused", "fail live-write"},
      {"adjacent-mappings", "fail overlap"},
      {"first-never-merges", "fail lost-capacity"},
      {"getter-hides-break", "fail crash outside-write"},
      {"init-fault-hides-rest", "fail global-overflow live-write"},
      {"init-hides-crash", "fail chunk-list crash"},
      {"marks-one-chunk", "fail reachable-freed"},
      {"odd-length", "fail outside-write"},
      {"read-only-mapping", "fail outside-write"},
      {"serves-nothing", "fail needless-null"},
      {"stats-unused", "fail crash"},
      {"trim-leaves-dirt", "fail calloc-dirty"},
      {"usable-size", "fail usable-size"},
      {"walk-hides-overlap", "fail heap-walk live-write"}};
  for (const auto& [name, expected] : cases) {
    BOOST_TEST_CONTEXT(name) BOOST_TEST(outcome(report_of(arguments_for(name))) == expected);
  }
}

BOOST_AUTO_TEST_CASE(the_default_budget_reaches_rare_sizes_and_survives_a_dear_init) {
  const std::pair<const char*, const char*> cases[] = {
      {"comment-hides-size", "fail outside-heap"},
      {"fibonacci-lost-merge", "fail lost-capacity"},
      {"size-cut-at-2-mib", "fail outside-heap"}};
  for (const auto& [name, expected] : cases) {
    BOOST_TEST_CONTEXT(name)
    BOOST_TEST(outcome(report_of(arguments_for(name, "2000000"))) == expected);
  }
}

BOOST_AUTO_TEST_CASE(a_missing_return_is_not_excused_by_an_unoptimised_build) {
  const json report = report_of(arguments_for("missing-return"));
  BOOST_TEST_REQUIRE(report["verdict"] == "fail");
  BOOST_TEST(report["findings"][0]["location"]["line"] == 45);
}

BOOST_AUTO_TEST_CASE(relying_on_a_zeroed_heap_is_a_warning_that_says_so) {
  const json report = report_of(arguments_for("zero-fresh-heap"));
  BOOST_TEST(outcome(report) == "pass");
  BOOST_TEST_REQUIRE(report["findings"].size() == 1U);
  BOOST_TEST(mentions(report["findings"][0]["notes"].dump(), "never wrote"));
}

BOOST_AUTO_TEST_CASE(what_the_lab_does_not_demand_is_a_warning_that_names_it) {
  const std::pair<const char*, const char*> cases[] = {
      {"odd-start", "starts at an odd address"},
      {"trims-anothers-bytes", "somebody else got from sbrk"}};
  for (const auto& [name, said] : cases) {
    const json findings = report_of(arguments_for(name))["findings"];
    BOOST_TEST(std::ranges::any_of(findings,
                                   [words = said](const json& finding) {
                                     return finding["severity"] == "warning" &&
                                            mentions(finding.dump(), words);
                                   }),
               name << ": " << findings.dump(2));
  }
}

BOOST_AUTO_TEST_CASE(a_replay_places_mappings_as_the_check_did) {
  const Scratch scratch;
  const std::vector<std::string> check = arguments_for("adjacent-mappings");
  const json found = report_of(check);
  const auto trace =
      scratch.write("found.trace", found["findings"].at(0)["trace"].get<std::string>());
  BOOST_TEST(outcome(report_of({"replay", trace, "--on", check[1]})) == outcome(found));
}

BOOST_AUTO_TEST_CASE(an_interrupted_check_leaves_no_temporary_files) {
  const Scratch temporary;
  const Ran ran =
      run({"env", "--default-signal=INT", "TMPDIR=" + temporary.path().string(), "timeout",
           "--preserve-status", "--foreground", "-s", "INT", "2", build_dir() / "bin/heapvet",
           "check", arguments_for("fixed-mapping")[1], "--time", "60"});
  BOOST_TEST(ran.status == 130);
  BOOST_TEST(is_empty(temporary.path()));
}

BOOST_AUTO_TEST_CASE(reproducers_show_these_findings_too) {
  for (const char* name : {"usable-size", "trim-leaves-dirt", "adjacent-mappings"}) {
    const Scratch out;
    const json report = report_of(arguments_for(name), {"--out", out.path()});
    const std::filesystem::path source = report["files"].at(0)["reproducer"].get<std::string>();
    BOOST_TEST_REQUIRE(run({"bash", out.path() / "support/build.sh", source}).status == 0);
    const Ran ran = run({source.parent_path() / source.stem()});
    BOOST_TEST((ran.status == 1 && mentions(ran.out + ran.err, report["findings"][0]["rule"])),
               name << ": " << ran.out << ran.err);
  }
}

BOOST_AUTO_TEST_CASE(the_users_word_size_outranks_the_makefiles) {
  const json report = report_of(arguments_for("64-bit-course-excused"), {"--bits", "32"});
  BOOST_TEST(outcome(report) == "pass");
  BOOST_TEST(mentions(report["notes"].dump(), "32-bit"));
}

BOOST_AUTO_TEST_CASE(an_unchecked_product_is_not_lost_behind_a_huge_size) {
  const std::string findings =
      report_of(arguments_for("calloc-overflow-hidden"))["findings"].dump();
  BOOST_TEST(mentions(findings, R"("trigger":"huge-size")"));
  BOOST_TEST(mentions(findings, R"("trigger":"calloc-overflow")"));
}

BOOST_AUTO_TEST_CASE(a_commonplace_warning_takes_one_line_unless_it_counts) {
  std::vector<std::string> arguments = arguments_for("calloc-overflow-hidden");
  const std::string brief = run_heapvet(arguments).out;
  BOOST_TEST(mentions(brief, "it does not handle huge-size (mm.c:"), brief);
  BOOST_TEST(!mentions(brief, "a request this large"), brief);
  arguments.emplace_back("--strict");
  BOOST_TEST(mentions(run_heapvet(arguments).out, "a request this large"));
}

BOOST_AUTO_TEST_CASE(a_report_says_what_it_could_not_do) {
  const std::pair<const char*, const char*> cases[] = {
      {"best-fit-ignored", "cannot judge an arena"},
      {"init-fault-hides-rest", "it may hide others"},
      {"only-the-sample-file", "there is no mm.c"},
      {"other-sf-malloc", "no known interface"},
      {"untouched-realloc", "operations.realloc = false"},
      {"vendored-beside", "passed over mem.c"},
      {"wrong-assertion", "with -DNDEBUG it passes"}};
  for (const auto& [name, said] : cases) {
    const std::string report = report_of(arguments_for(name)).dump(2);
    BOOST_TEST(mentions(report, said), name << ": " << report);
  }
}

}  // namespace heapvet::test
