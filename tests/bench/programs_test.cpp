#include <boost/test/unit_test.hpp>
#include <nlohmann/json.hpp>

#include "tests/support/command.hpp"

namespace heapvet::test {
namespace {

std::string exercise_program() { return build_dir() / "tests/bin/exercise"; }

Ran run_on(const std::string& subject, std::vector<std::string> rest) {
  rest.insert(rest.begin(), {"run", subject, "--format", "json"});
  return run_heapvet(rest);
}

nlohmann::json summary_of(const Ran& ran) {
  return nlohmann::json::parse(ran.err.substr(ran.err.rfind("{\"")));
}

}  // namespace

BOOST_AUTO_TEST_SUITE(programs)

BOOST_AUTO_TEST_CASE(a_library_may_take_its_own_lock_before_a_fork) {
  const Ran ran = run_on("tlsf", {"--", exercise_program(), "fork-beside-lock"});
  BOOST_TEST((ran.status == 0 && ran.out == "done\n"), ran.err);
}

BOOST_AUTO_TEST_CASE(the_whole_family_works_with_threads_and_fork) {
  const std::string samples = source_dir() / "tests/samples/";
  for (const std::string& subject :
       {std::string("bibop"), std::string("segregated"), std::string("tlsf"),
        std::string("explicit-first"), std::string("suballocator"), std::string("system"),
        samples + "csapp/classic", samples + "ece650/ordered", samples + "cs252/first-fit"}) {
    BOOST_TEST_INFO_SCOPE(subject);
    const Ran ran = run_on(subject, {"--check", "--", exercise_program(), "family", "crowd"});
    BOOST_TEST_REQUIRE(ran.status == 0, ran.err);
    BOOST_TEST(ran.out == "done\n");
    BOOST_TEST(summary_of(ran)["processes"] == 4);
    BOOST_TEST(summary_of(ran)["allocations"] > 6 * 3000);
  }
}

BOOST_AUTO_TEST_CASE(real_programs_print_the_same) {
  const Scratch scratch;
  const std::string script = R"(cd "$1" && ls -lR "$2" && cat "$2"/*/*.cpp | sort &&
      git -C repository log --stat && c++ -O1 -S -o - hello.cpp &&
      if command -v python3; then python3 -c 'print(sorted({str(n * n) for n in range(999)}))'; fi)";
  scratch.write("hello.cpp",
                "#include <utility>\nint f(int a) { return std::exchange(a, 2) + a; }");
  scratch.write("repository/file", "text\n");
  const std::string commit =
      "git init -q && git add . && git -c user.name=a -c user.email=a@example.com commit -qm one";
  BOOST_TEST_REQUIRE(run({"sh", "-c", commit}, scratch.path() / "repository").status == 0);

  std::vector<std::string> program = {"sh", "-c",           script,
                                      "sh", scratch.path(), source_dir() / "harness"};
  const Ran plain = run(program);
  BOOST_TEST_REQUIRE(plain.status == 0, plain.err);
  program.insert(program.begin(), "--");
  for (const char* subject : {"bibop", "segregated", "tlsf", "explicit-first"}) {
    const Ran ran = run_on(subject, program);
    BOOST_TEST(ran.status == 0, subject << ran.err);
    BOOST_TEST((ran.out == plain.out), subject);
    BOOST_TEST(summary_of(ran)["os_calls"] > 0);
  }
}

BOOST_AUTO_TEST_CASE(a_check_stops_the_program_at_a_broken_invariant) {
  const Ran ran =
      run_on("explicit-first", {"--check-every", "1", "--", exercise_program(), "overrun"});
  BOOST_TEST(ran.status == 1);
  BOOST_TEST(summary_of(ran)["failures"].size() == 1);
}

BOOST_AUTO_TEST_CASE(the_status_and_the_counts_survive_an_abrupt_exit) {
  const Ran ran = run_on("tlsf", {"--", exercise_program(), "few-calls"});
  BOOST_TEST(ran.status == 3);
  BOOST_TEST(summary_of(ran)["allocations"] == 3);
  BOOST_TEST(summary_of(ran)["reallocations"] == 1);
  BOOST_TEST(summary_of(ran)["os_calls"] == 1);
}

BOOST_AUTO_TEST_CASE(a_missing_program_is_named) {
  BOOST_TEST(run_heapvet({"run", "tlsf"}).status == 2);
  const Ran ran = run_heapvet({"run", "tlsf", "--", "no-such-program"});
  BOOST_TEST(ran.status == 2);
  BOOST_TEST(ran.err.find("no-such-program") != std::string::npos);
}

BOOST_AUTO_TEST_CASE(a_recording_holds_each_call) {
  const Scratch scratch;
  const auto trace = scratch.path() / "few.trace";
  BOOST_TEST(
      run_heapvet({"record", "--out", trace, "--", exercise_program(), "few-calls"}).status == 3);
  BOOST_TEST(file_text(trace) ==
             "heapvet-trace 1\na = malloc 24\nb = calloc 4 8\na = realloc a 100\nfree b\n"
             "b = aligned 64 128\nfree b\nfree a\n");
}

BOOST_AUTO_TEST_CASE(each_process_gets_a_trace_that_replays) {
  const Scratch scratch;
  const auto folder = scratch.path() / "traces";
  BOOST_TEST(run_heapvet({"record", "--out", folder, "--", exercise_program(), "crowd"}).status ==
             0);
  BOOST_TEST(std::distance(std::filesystem::directory_iterator(folder), {}) == 4);
  const Ran replayed = run_heapvet({"replay", folder, "--on", "tlsf", "--format", "json"});
  BOOST_TEST(replayed.status == 0, replayed.out);
  BOOST_TEST(nlohmann::json::parse(replayed.out)["stats"]["calls"] > 6 * 5990);
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace heapvet::test
