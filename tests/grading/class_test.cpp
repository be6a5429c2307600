#include "tests/grading/classroom.hpp"

namespace heapvet::test {
namespace {

BOOST_FIXTURE_TEST_SUITE(downloads, Classroom)

BOOST_AUTO_TEST_CASE(plain_folders_files_and_archives) {
  hand_in("a/src/mm.c", correct_source());
  hand_in("b.c", lossy_realloc_source());
  zipped(download / "a", download / "c.zip");
  hand_in("d.zip", "not a zip");
  fs::create_directories(download / "e");
  hand_in("roster.txt", "");
  hand_in(".DS_Store", "");
  out = download / "results";
  BOOST_TEST(mentions(grade(), "Passed over roster.txt"));
  BOOST_TEST(column("verdict") == "a=pass b.c=fail c.zip=pass d.zip=not-checked e=not-checked");
  BOOST_TEST(csv_rows(grades())["d.zip"]["reason"].starts_with("cannot be unpacked"));
  BOOST_TEST(mentions(grade(), "Graded 0; 5 had not changed"));
}

BOOST_AUTO_TEST_CASE(canvas) {
  hand_in("doejo_11_501_mm.c", "an earlier upload");
  hand_in("doejo_11_502_mm-1.c", "#include \"my_sizes.h\"\n" + correct_source());
  hand_in("doejo_11_503_my_sizes-2.h", "");
  hand_in("van_roe_LATE_12_504_essay.pdf", "");
  hand_in("poe_13_text.html", "");
  hand_in("LATE_anon_Ab3xZ_505_mm.c", "");
  download = zipped(download, scratch.path() / "submissions.zip");
  BOOST_TEST(mentions(grade(), "from a Canvas download"));
  BOOST_TEST(column("id") == "anon_Ab3xZ=Ab3xZ doejo_11=11 poe_13=13 van_roe_12=12");
  BOOST_TEST(column("late") == "anon_Ab3xZ=yes doejo_11= poe_13= van_roe_12=yes");
  BOOST_TEST(column("score") == "anon_Ab3xZ=0 doejo_11=100 poe_13=0 van_roe_12=0");
}

BOOST_AUTO_TEST_CASE(files_that_share_two_numbers_are_not_one_canvas_student) {
  hand_in("hw_1_2024_a.c", "");
  hand_in("hw_1_2024_b.c", "");
  BOOST_TEST(!mentions(grade(), "Canvas"));
  BOOST_TEST(column("score") == "hw_1_2024_a.c=0 hw_1_2024_b.c=0");
}

BOOST_AUTO_TEST_CASE(moodle) {
  zipped(scratch.write("work/mm.c", correct_source()).parent_path(),
         download / "Zoë Roe_7_assignsubmission_file_/lab.zip");
  hand_in("Zoë Roe_7_assignsubmission_onlinetext_/onlinetext.html", "");
  hand_in("李 明_8_assignsubmission_file/notes.txt", "");
  hand_in("Al Poe_9_assignsubmission_file_mm.c", "");
  grade();
  BOOST_TEST(column("name") == "Al Poe_9=Al Poe Zoë Roe_7=Zoë Roe 李 明_8=李 明");
  BOOST_TEST(column("score") == "Al Poe_9=0 Zoë Roe_7=100 李 明_8=0");
  BOOST_TEST(grades().starts_with("\xEF\xBB\xBF"));
}

BOOST_AUTO_TEST_CASE(gradescope) {
  hand_in("assignment_5_export/submission_1/notes.txt", "");
  hand_in("assignment_5_export/submission_2/notes.txt", "");
  hand_in("assignment_5_export/submission_metadata.yml", R"(---
submission_1:
  :submitters:
  - :name: "Zo\xEB Roe"
    :sid: '007'
  :created_at: &1 2024-01-01 10:00:00.000000000 Z
  :history:
  - :submitters:
    - :name: An earlier partner
submission_2:
  :created_at: *1
  :results: {tests: [{name: x, output: ":name: y"}]}
  :submitters:
  - {":name": Al Poe, ":sid": a1}
  - :name: Jo Doe
    :sid: j2
)");
  download = zipped(download, scratch.path() / "export.zip");
  grade();
  BOOST_TEST(column("name") == "submission_1=Zoë Roe submission_2=Al Poe; Jo Doe");
  BOOST_TEST(column("id") == "submission_1=007 submission_2=a1; j2");
}

BOOST_AUTO_TEST_CASE(github_classroom) {
  hand_in("malloc-lab-jo-doe/.git/HEAD", "");
  hand_in("malloc-lab-joe/.git/HEAD", "");
  grade();
  BOOST_TEST(column("id") == "malloc-lab-jo-doe=jo-doe malloc-lab-joe=joe");
}

BOOST_AUTO_TEST_CASE(awkward_names_stay_text_and_apart) {
  for (const char* name :
       {"=1+1", "Doe, \"Jo\"", "<img src=x>", "ann", "Ann", "two\nlines", "\xE9"}) {
    hand_in(std::string(name) + "/notes.txt", "");
  }
  grade();
  const auto rows = csv_rows(grades());
  BOOST_TEST(rows.size() == 7U);
  BOOST_TEST((rows.contains("'=1+1") && rows.contains("Doe, \"Jo\"")));
  for (const auto& row : rows) BOOST_TEST(fs::exists(out / row.second.at("feedback")), row.first);
  BOOST_TEST(!fs::exists(out / "students/ann"));
  BOOST_TEST(!mentions(file_text(out / "overview.html"), "<img"));
  BOOST_TEST(mentions(grade(), "Graded 0;"));
}

BOOST_AUTO_TEST_CASE(a_reproducer_works_wherever_its_folder_is_sent) {
  hand_in("b.c", lossy_realloc_source());
  grade();
  const fs::path sent = scratch.path() / "sent";
  fs::rename(out / "students/b.c", sent);
  fs::remove_all(download);
  const std::string text = file_text(sent / "realloc-lost-data.c");
  const Ran built = run({"bash", "-c", text.substr(3, text.find('\n') - 3)}, sent);
  BOOST_TEST_REQUIRE(built.status == 0, built.err);
  BOOST_TEST(mentions(run({sent / "realloc-lost-data"}).err, "FAILED [realloc-lost-data]"));
}

BOOST_AUTO_TEST_CASE(mistakes_are_named_before_any_work) {
  const auto complaint = [&](const Words& more) {
    const Ran ran = run(grade_words(more));
    BOOST_TEST(ran.status == 2);
    BOOST_TEST(!fs::exists(out));
    return ran.err;
  };
  BOOST_TEST(mentions(complaint({}), "no such folder or archive"));
  hand_in("README.md", "");
  BOOST_TEST(mentions(complaint({}), "no submissions found"));
  hand_in("a/mm.c", "");
  for (const char* shard : {"0/2", "3/2", "2", "1/2x"}) {
    BOOST_TEST(mentions(complaint({"--shard", shard}), "I from 1 to N"));
  }
  for (const char* points : {"safty = 1", "safety = -1", "safety = 'all'", "loss.crash = 2",
                             "loss.crsh = 1", "parts = [['none']]"}) {
    write_lab(points);
    BOOST_TEST(mentions(complaint({}), "course.toml:6: "), points);
  }
}

BOOST_AUTO_TEST_SUITE_END()

struct SmallClass : Classroom {
  SmallClass() {
    hand_in("a/mm.c", correct_source());
    hand_in("b/mm.c", lossy_realloc_source());
    hand_in("c/mm.c", source_doing("this is not C"));
    hand_in("d/mm.c", source_doing("if (request == 24) for (;;) {}"));
  }
};

BOOST_FIXTURE_TEST_SUITE(repeating, SmallClass)

BOOST_AUTO_TEST_CASE(gives_the_same_grades_however_it_is_run) {
  grade({"--jobs", "3"});
  const std::string first = grades();
  BOOST_TEST(column("verdict") == "a=pass b=fail c=not-checked d=fail");
  BOOST_TEST(mentions(file_text(out / "overview.html"), "realloc-lost-data"));
  BOOST_TEST(mentions(file_text(out / "students/b/report.html"), "Score: 80 of 100"));

  out = scratch.path() / "killed";
  Words killer = {"sh", "-c",
                  R"(TMPDIR=$0 "$@" & until [ -e "$0/killed/students/a/report.json" ]; do
                                 kill -0 $! || exit; sleep 0.01; done; kill -9 $!; wait $!)",
                  scratch.path()};
  for (const std::string& word : grade_words({"--jobs", "1"})) killer.push_back(word);
  BOOST_TEST(run(killer).status == 128 + 9);
  BOOST_TEST(!fs::exists(out / "grades.csv"));
  BOOST_TEST(mentions(grade({"--jobs", "1"}), "had not changed"));
  BOOST_TEST(grades() == first);

  const fs::path one = out = scratch.path() / "one";
  grade({"--shard", "1/2"});
  const Ran early = run_heapvet({"merge", one, "--out", one});
  BOOST_TEST((early.status == 2 && mentions(early.err, "not finished: 2/2")));
  const fs::path two = out = scratch.path() / "two";
  grade({"--shard", "2/2"});
  out = scratch.path() / "merged";
  BOOST_TEST(run_heapvet({"merge", two, one, "--out", out}).status == 0);
  BOOST_TEST(grades() == first);
  BOOST_TEST(fs::exists(out / "students/b/realloc-lost-data.trace"));
  BOOST_TEST(fs::exists(out / "students/b/support/build.sh"));

  hand_in("b/mm.c", correct_source());
  BOOST_TEST(mentions(grade(), "Graded 1; 3 had not changed"));
  BOOST_TEST(result_of("b")["verdict"] == "pass");
  BOOST_TEST(!fs::exists(out / "students/b/realloc-lost-data.trace"));
  BOOST_TEST(!fs::exists(out / "students/b/support"));
  grade({"--shard", "2/2"});
  BOOST_TEST(mentions(run_heapvet({"merge", one, out, "--out", out}).err, "different runs"));
}

BOOST_FIXTURE_TEST_CASE(redoes_all_for_a_header_that_the_lab_includes, Classroom) {
  hand_in("a/notes.txt", "");
  scratch.write("support.c", "#include \"sizes.h\"\n");
  scratch.write("sizes.h", "#include \"sizes.h\"\n");
  write_lab("[build]\nsupport = ['support.c']\n");
  grade();
  scratch.write("sizes.h", "");
  BOOST_TEST(mentions(grade(), "Graded 1."));
}

BOOST_FIXTURE_TEST_CASE(redoes_what_a_change_touches, Classroom) {
  hand_in("a/notes.txt", "");
  const fs::path notes = hand_in("b/notes.txt", "");
  grade();
  fs::last_write_time(notes, {});
  BOOST_TEST(mentions(grade(), "Graded 0;"));
  scratch.write("out/students/a/report.json", "{\"cut");
  BOOST_TEST(mentions(grade(), "Graded 1;"));
  BOOST_TEST(mentions(grade({"--force"}), "Graded 2."));
  write_lab("safety = 1\ncontract = 2\n");
  BOOST_TEST(mentions(grade(), "Graded 2."));
  BOOST_TEST(column("max_score") == "a=3 b=3");
  BOOST_TEST(mentions(grade({"--seed", "2"}), "Graded 2."));
  fs::remove_all(download / "a");
  grade({"--seed", "2"});
  BOOST_TEST(column("score") == "b=0");
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace
}  // namespace heapvet::test
