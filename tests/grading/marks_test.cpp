#include <boost/algorithm/string/replace.hpp>
#include <cmath>

#include "tests/grading/classroom.hpp"

namespace heapvet::test {
namespace {

using nlohmann::json;

/// Each lost point is in a deduction, which cites a finding unless the line is a measure.
void expect_accounted_for(const json& result) {
  double earned = 0;
  for (const json& line : result.at("marks")) {
    double left = line.at("max_score");
    for (const json& deduction : line.at("deductions")) {
      left -= deduction.at("points").get<double>();
      if (line.at("name") == "utilisation" || line.at("name") == "throughput") continue;
      const json& finding = result.at("findings").at(deduction.at("finding").get<std::size_t>());
      BOOST_TEST(mentions(deduction.at("reason"), finding.at("rule")));
    }
    BOOST_TEST(std::abs(left - line.at("score").get<double>()) < 1e-6);
    earned += left;
  }
  BOOST_TEST(std::abs(earned - result.at("score").get<double>()) < 1e-6);
}

BOOST_FIXTURE_TEST_SUITE(marks, Classroom)

BOOST_AUTO_TEST_CASE(give_partial_credit_only_for_what_works) {
  hand_in("correct.c", correct_source());
  hand_in("crashes.c", source_doing("*(volatile int*)0 = 1;"));
  hand_in("lossy.c", lossy_realloc_source());
  hand_in("null.c", source_doing("return NULL;"));
  grade();
  BOOST_TEST(column("score") == "correct.c=100 crashes.c=0 lossy.c=80 null.c=0");
  for (const char* name : {"correct.c", "crashes.c", "lossy.c", "null.c"}) {
    expect_accounted_for(result_of(name));
  }
}

BOOST_AUTO_TEST_CASE(follow_the_lab_file) {
  hand_in("lossy.c", lossy_realloc_source());
  write_lab("safety = 0\ncontract = 10\nloss.realloc-lost-data = 0.125\ntiers.threads = 5\n");
  grade();
  const Row row = csv_rows(grades()).at("lossy.c");
  BOOST_TEST(row.at("score") + " of " + row.at("max_score") == "8.75 of 15");
  BOOST_TEST(row.at("tier threads") == "0");
  BOOST_TEST(!row.contains("safety"));
}

BOOST_AUTO_TEST_CASE(fall_with_waste_and_slowness) {
  hand_in("lean.c", correct_source());
  hand_in(
      "poor.c",
      source_doing("for (int turn = 0; turn < 1500; ++turn) {} if (request < 4096) request *= 3;"));
  lab = "csapp";
  grade();
  auto rows = csv_rows(grades());
  for (const char* line : {"utilisation", "throughput"}) {
    BOOST_TEST(std::stod(rows["poor.c"].at(line)) < std::stod(rows["lean.c"].at(line)), line);
  }
  BOOST_TEST(column("verdict") == "lean.c=pass poor.c=pass");
  BOOST_TEST(mentions(file_text(out / "overview.html"), "lost points for utilisation, throughput"));
  expect_accounted_for(result_of("poor.c"));
}

BOOST_AUTO_TEST_CASE(are_not_earned_by_a_part_that_is_missing) {
  const auto sample = [](const char* name) {
    return file_text(source_dir() / "tests/samples/ece650" / name / "my_malloc.c");
  };
  hand_in("both.c", sample("ordered"));
  hand_in("half.c", boost::replace_all_copy(sample("ordered"), "bf_", "unfinished_"));
  hand_in("threads.c", sample("threads"));
  lab = "ece650";
  grade();
  BOOST_TEST(column("score") == "both.c=100 half.c=50 threads.c=100");
  BOOST_TEST(mentions(result_of("half.c")["marks"][0]["deductions"][0]["reason"], "best fit"));
}

BOOST_AUTO_TEST_CASE(are_lost_by_each_part_that_shares_a_fault) {
  const std::string sample = file_text(source_dir() / "tests/samples/ece650/ordered/my_malloc.c");
  hand_in("shared.c", boost::replace_all_copy(sample, "block_t* block = fit(need);",
                                              "block_t* block = fit(need); block->size = 0;"));
  lab = "ece650";
  grade();
  BOOST_TEST(column("score") == "shared.c=0");
  BOOST_TEST(result_of("shared.c")["findings"].size() == 1U);
  expect_accounted_for(result_of("shared.c"));
}

BOOST_AUTO_TEST_CASE(of_every_built_in_lab_add_up_to_100) {
  hand_in("empty/notes.txt", "");
  for (const fs::path& folder : fs::directory_iterator(source_dir() / "labs")) {
    if (!fs::exists(folder / "lab.toml")) continue;
    lab = folder.filename();
    grade();
    BOOST_TEST(column("max_score") == "empty=100", lab);
  }
}

BOOST_AUTO_TEST_SUITE_END()

struct Platform : Classroom {
  fs::path lossy = hand_in("lossy.c", lossy_realloc_source());
  fs::path broken = hand_in("broken.c", source_doing("\n#error <b>\x1b]]> \xFF\n"));

  std::string checked(const fs::path& file, const std::string& format) const {
    const Ran ran =
        run_heapvet({"check", file, "--lab", lab, "--budget", "3000", "--format", format});
    BOOST_TEST(ran.status == (file == lossy ? 1 : 2), ran.err);
    return ran.out;
  }
};

BOOST_FIXTURE_TEST_SUITE(platforms, Platform)

BOOST_AUTO_TEST_CASE(gradescope_zip_runs_by_its_own_script) {
  const fs::path zip = scratch.path() / "autograder.zip";
  BOOST_TEST(run_heapvet({"autograder", "--lab", lab, "--budget", "3000", "--out", zip}).status ==
             0);
  fs::remove(lab);
  const fs::path root = scratch.path() / "autograder";
  fs::create_directories(root / "source");
  BOOST_TEST_REQUIRE(run({"cmake", "-E", "tar", "xf", zip}, root / "source").status == 0);
  BOOST_TEST(run({"bash", "-n", root / "source/setup.sh"}).status == 0);
  fs::copy_file(root / "source/run_autograder", root / "run_autograder");
  const auto results_for = [&](const fs::path& file) {
    scratch.write("autograder/submission/mm.c", file_text(file));
    BOOST_TEST(run({root / "run_autograder"}, root).status == 0);
    return json::parse(file_text(root / "results/results.json"));
  };

  const json results = results_for(lossy);
  BOOST_TEST(results["score"] == 80);
  BOOST_TEST(results["output_format"] == "text");
  const json& contract = results["tests"].at(1);
  BOOST_TEST(
      (contract["score"] == 20 && contract["max_score"] == 40 && contract["status"] == "failed"));
  BOOST_TEST(mentions(contract["output"], "realloc-lost-data"));

  const json unchecked = results_for(broken);
  BOOST_TEST(unchecked["score"] == 0);
  BOOST_TEST(mentions(unchecked["output"], "<b>"));
}

BOOST_AUTO_TEST_CASE(autolab_gets_the_same_problems_every_time) {
  const auto scores = [&](const fs::path& file) {
    const std::string text = checked(file, "autolab");
    return json::parse(text.substr(text.rfind('\n', text.size() - 2)))["scores"].dump();
  };
  BOOST_TEST(scores(lossy) == R"({"contract":20.0,"safety":60.0})");
  BOOST_TEST(scores(broken) == R"({"contract":0.0,"safety":0.0})");
}

BOOST_AUTO_TEST_CASE(prairielearn_gets_a_fraction_or_a_format_error) {
  const json results = json::parse(checked(lossy, "prairielearn"));
  BOOST_TEST(results["score"] == 0.8);
  BOOST_TEST((results["tests"].at(1)["points"] == 20 && results["tests"][1]["max_points"] == 40));
  const json unchecked = json::parse(checked(broken, "prairielearn"));
  BOOST_TEST(unchecked["gradable"] == false);
  BOOST_TEST(mentions(unchecked["format_errors"].at(0), "<b>"));
}

BOOST_AUTO_TEST_CASE(classroom_gets_one_line_of_base64) {
  const auto decoded = [&](const fs::path& file) {
    const std::string text = checked(file, "classroom");
    BOOST_TEST(text.find('\n') == text.size() - 1);
    const Ran ran = run({"base64", "--decode", scratch.write("result", text)});
    BOOST_TEST(ran.status == 0);
    return json::parse(ran.out);
  };
  const json results = decoded(lossy);
  BOOST_TEST(
      (results["version"] == 1 && results["status"] == "fail" && results["max_score"] == 100));
  const json& contract = results["tests"].at(1);
  BOOST_TEST(
      (contract["score"] == 20 && contract["filename"] == "lossy.c" && contract["line_no"] > 0));
  BOOST_TEST(decoded(broken)["status"] == "error");
}

BOOST_AUTO_TEST_CASE(junit_has_a_case_for_each_rule) {
  const std::string xml = checked(lossy, "junit");
  BOOST_TEST(mentions(xml, R"(failures="1" errors="0")"));
  BOOST_TEST(mentions(xml, R"(name="realloc-lost-data"><failure type="fault")"));
  BOOST_TEST(mentions(xml, R"(name="overlap"></testcase>)"));
  const std::string unchecked = checked(broken, "junit");
  BOOST_TEST(mentions(unchecked, R"(tests="1" failures="0" errors="1")"));
  BOOST_TEST(mentions(unchecked, "&lt;b&gt;"));
  BOOST_TEST(unchecked.find_first_of("\x1b\xFF") == std::string::npos);
}

BOOST_AUTO_TEST_CASE(csv_has_one_row) {
  BOOST_TEST(csv_rows(checked(lossy, "csv")).at(lossy).at("score") == "80");
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace
}  // namespace heapvet::test
