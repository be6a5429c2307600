// heapvet fuzz, heapvet corpus and ci/nightly, run as programs.

#include <boost/test/unit_test.hpp>
#include <nlohmann/json.hpp>

#include "tests/support/command.hpp"

namespace heapvet::test {
namespace {

namespace fs = std::filesystem;

std::ptrdiff_t entries_in(const fs::path& folder) {
  return std::distance(fs::directory_iterator(folder), {});
}

std::string example_named(const char* name) { return source_dir() / "examples" / name; }

/// The rest of the line that follows `mark`.
std::string line_after(const std::string& text, const std::string& mark) {
  BOOST_TEST_REQUIRE(mentions(text, mark), mark << " is not in:\n" << text);
  const std::size_t start = text.find(mark) + mark.size();
  return text.substr(start, text.find('\n', start) - start);
}

/// Starts an endless campaign, and sends it the signal once it has kept some inputs.
Ran fuzz_until_signalled(const char* signal, const std::string& subject, const fs::path& out) {
  const char* script = R"sh(
    "$1" fuzz "$2" --out "$3" --jobs 2 --format json &
    while kill -0 $! && (($(ls "$3/corpus" 2>/dev/null | wc -l) < 20)); do sleep 0.1; done
    kill -"$4" $!
    wait $!)sh";
  return run({"bash", "-c", script, "bash", build_dir() / "bin/heapvet", subject, out, signal});
}

}  // namespace

BOOST_AUTO_TEST_SUITE(fuzz)

BOOST_AUTO_TEST_CASE(a_killed_campaign_loses_nothing_and_a_fix_clears_its_findings) {
  const Scratch scratch;
  const fs::path out = scratch.path() / "campaign";
  const std::string subject = scratch.write("mm.c", file_text(example_named("mm-faulty.c")));
  BOOST_TEST(fuzz_until_signalled("KILL", subject, out).status == 137);
  BOOST_TEST(entries_in(out / "found") > 0);

  const std::vector<std::string> resume = {"fuzz",     subject, "--out", out,
                                           "--format", "json",  "--",    "-runs=0"};
  const Ran resumed = run_heapvet(resume);
  BOOST_TEST_REQUIRE(resumed.status == 1, resumed.out << resumed.err);
  BOOST_TEST(!mentions(resumed.out, "(0 before)"));
  const auto report = nlohmann::json::parse(resumed.out);
  BOOST_TEST(!report["findings"][0]["location"].is_null());
  BOOST_TEST(run_heapvet({"replay", report["files"][0]["trace"], "--on", subject}).status == 1);

  scratch.write("mm.c", file_text(example_named("mm.c")));
  BOOST_TEST(run_heapvet(resume).status == 0);
}

BOOST_AUTO_TEST_CASE(an_interrupted_campaign_reports) {
  const Scratch scratch;
  const Ran ran = fuzz_until_signalled("INT", "buddy", scratch.path());
  BOOST_TEST_REQUIRE(ran.status == 0, ran.out << ran.err);
  BOOST_TEST(nlohmann::json::parse(ran.out)["verdict"] == "pass");
  BOOST_TEST(mentions(ran.out, "interrupted"));
}

BOOST_AUTO_TEST_CASE(libfuzzer_goes_on_after_a_crash_and_a_hang) {
  // Each fault needs a size that no search would guess, so only the seeds can lead to it.
  std::string source = file_text(example_named("mm.c"));
  source.insert(source.find('{', source.find("mm_malloc(size_t")) + 1,
                "if (request * 7 == 7 * 1301ul * 571) *(volatile int*)0 = 0;"
                "while (request * 7 == 7 * 1303ul * 571) {}");
  const Scratch scratch;
  scratch.write("seeds/crash.trace", "a = malloc 8\nb = malloc 742871\nfree a\n");
  scratch.write("seeds/hang.trace", "a = malloc 8\nfree a\nb = malloc 744013\n");
  const fs::path out = scratch.path() / "out";
  const Ran ran =
      run_heapvet({"fuzz", scratch.write("mm.c", source), "--out", out, "--seeds",
                   scratch.path() / "seeds", "--seed", "1", "--format", "json", "--", "-runs=300"});
  BOOST_TEST_REQUIRE(ran.status == 1, ran.out << ran.err);
  const auto findings = nlohmann::json::parse(ran.out)["findings"];
  BOOST_TEST(findings[0]["rule"] == "crash");
  BOOST_TEST(findings[0]["trace"] == "a = malloc 742871\n");
  BOOST_TEST(mentions(file_text(out / "logs/job-1.log"), "Done 300 runs"));
}

BOOST_AUTO_TEST_CASE(a_tier_that_shows_only_in_a_run_is_credited) {
  const Scratch scratch;
  const Ran ran = run_heapvet({"fuzz", source_dir() / "tests/samples/comp2310/segregated", "--out",
                               scratch.path(), "--seed", "1", "--format", "json", "--", "-runs=0"});
  BOOST_TEST(mentions(nlohmann::json::parse(ran.out)["tiers"].dump(), "extra chunks"), ran.out);
  BOOST_TEST(!mentions(ran.out, "not attempted: extra chunks"));
}

BOOST_AUTO_TEST_CASE(bad_usage_is_named) {
  const Scratch scratch;
  const std::pair<std::vector<std::string>, const char*> cases[] = {
      {{"--jobs", "0"}, "--jobs must be"},
      {{"--seeds", "absent"}, "absent: no such file"},
      {{"--", "-fork=2"}, "use --jobs"},
      {{"--", "folder"}, "not a libFuzzer flag"},
      {{"--", "-max_lem=3"}, "libFuzzer has no flag '-max_lem=3'"}};
  for (auto [words, cause] : cases) {
    words.insert(words.begin(), {"fuzz", "pool", "--out", scratch.path(), "--format", "json"});
    const Ran ran = run_heapvet(words);
    BOOST_TEST(ran.status == 2);
    BOOST_TEST(mentions(nlohmann::json::parse(ran.out)["reason"], cause), ran.out);
  }
}

BOOST_AUTO_TEST_SUITE_END()

BOOST_AUTO_TEST_SUITE(corpus)

BOOST_AUTO_TEST_CASE(merge_and_minimise_keep_only_what_adds_a_path) {
  const Scratch scratch;
  const fs::path corpus = scratch.path() / "corpus";
  const auto merge = [&](const char* trace) {
    return run_heapvet(
               {"corpus", "merge", corpus, scratch.write("new.trace", trace), "--on", "implicit"})
        .out;
  };
  BOOST_TEST(merge("a = malloc 8\nfree a\n") == "added 1 of 1 input\n");
  BOOST_TEST(merge("b = malloc 7\nfree b\n") == "added 0 of 1 input\n");
  BOOST_TEST(merge("a = calloc 2 8\n") == "added 1 of 1 input\n");

  fs::copy_file(*fs::directory_iterator(corpus), corpus / "twin");
  const fs::path written = scratch.write("corpus/mine.trace", "a = malloc 8\nfree a\n");
  BOOST_TEST(run_heapvet({"corpus", "minimise", corpus, "--on", "implicit"}).out ==
             "removed 1 of 3 inputs\n");
  BOOST_TEST(entries_in(corpus) == 3);
  BOOST_TEST(fs::exists(written));
}

BOOST_AUTO_TEST_CASE(a_path_that_cannot_be_followed_is_the_users_error) {
  const Scratch scratch;
  const fs::path loop = scratch.path() / "loop";
  fs::create_symlink("loop", loop);
  BOOST_TEST(run_heapvet({"corpus", "merge", scratch.path(), loop, "--on", "pool"}).status == 2);
  BOOST_TEST(run_heapvet({"corpus", "minimise", loop, "--on", "pool"}).status == 2);
}

BOOST_AUTO_TEST_CASE(adopt_shrinks_and_overwrites_nothing) {
  const Scratch scratch;
  const auto checked = run_heapvet({"check", example_named("mm-faulty.c"), "--budget", "50000",
                                    "--format", "json", "--out", scratch.path()});
  const std::string shortest = nlohmann::json::parse(checked.out)["findings"][0]["trace"];
  const std::string crash = scratch.write("crash.trace", shortest + "padding = malloc 99\n");
  const auto adopt = [&](const std::string& subject, const char* name) {
    return run_heapvet({"corpus", "adopt", scratch.path(), crash, "--on", subject, "--name", name});
  };
  BOOST_TEST_REQUIRE(adopt(example_named("mm-faulty.c"), "kept").status == 0);
  const std::string kept = file_text(scratch.path() / "regressions/kept.trace");
  BOOST_TEST(kept.starts_with("heapvet-trace 1\n# Was fault["));
  BOOST_TEST(!mentions(kept, "malloc 99"));

  const fs::path taken = scratch.write("regressions/taken.trace", "a = malloc 1\n");
  BOOST_TEST(mentions(adopt(example_named("mm-faulty.c"), "taken").err, "choose a new --name"));
  BOOST_TEST(file_text(taken) == "a = malloc 1\n");
  BOOST_TEST(mentions(adopt("implicit", "passes").err, "breaks no rule"));
  BOOST_TEST(mentions(adopt("implicit", "../up").err, "only letters"));
}

BOOST_AUTO_TEST_SUITE_END()

BOOST_AUTO_TEST_SUITE(nightly)

BOOST_AUTO_TEST_CASE(a_planted_bug_fails_the_night_and_leaves_a_reproducer) {
  const Scratch scratch;
  const fs::path out = scratch.path() / "a night";
  const Ran ran = run({source_dir() / "ci/nightly", "--build", build_dir(), "--out", out, "--time",
                       "60", "--seed", "1", "--plant", "merges-only-once", "--targets", "buddy"});
  BOOST_TEST_REQUIRE(ran.status == 1, ran.out << ran.err);
  const std::string summary = file_text(out / "summary.md");
  BOOST_TEST(mentions(summary, "[missed-merge]"));
  BOOST_TEST(mentions(file_text(out / "junit.xml"), R"(name="fuzz" tests="1" failures="1")"));

  const std::string replay = line_after(summary, "Replay it:\n\n");
  BOOST_TEST(replay.ends_with(".trace"));
  BOOST_TEST(mentions(run({"bash", "-c", replay}).err, "[missed-merge]"));
  const std::string planting = "HEAPVET_PLANTED=merges-only-once";
  const std::string mended = replay.substr(replay.find(planting) + planting.size());
  BOOST_TEST(run({"bash", "-c", mended}).status == 0);
}

BOOST_AUTO_TEST_CASE(a_folder_of_other_files_is_not_cleared) {
  const Scratch scratch;
  const fs::path precious = scratch.write("logs/precious", "");
  const Ran ran = run({source_dir() / "ci/nightly", "--build", build_dir(), "--out", scratch.path(),
                       "--plant", "merges-only-once"});
  BOOST_TEST(ran.status == 2);
  BOOST_TEST(mentions(ran.err, "holds other files"));
  BOOST_TEST(fs::exists(precious));
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace heapvet::test
