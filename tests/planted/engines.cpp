// The fuzz targets and the properties, run as programs: on planted bugs, and on the corpus.

#include <algorithm>
#include <boost/test/unit_test.hpp>
#include <iterator>
#include <set>
#include <sstream>

#include "invariants/rule.hpp"
#include "tests/planted/copy/table.hpp"
#include "tests/support/command.hpp"

namespace heapvet::test {
namespace {

namespace fs = std::filesystem;

std::vector<std::string> words_of(std::string_view text) {
  std::istringstream stream{std::string(text)};
  return {std::istream_iterator<std::string>(stream), {}};
}

std::vector<std::string> files_in(const fs::path& folder) {
  std::vector<std::string> files;
  if (!fs::exists(folder)) return files;
  for (const fs::directory_entry& entry : fs::recursive_directory_iterator(folder)) {
    if (entry.is_regular_file()) files.push_back(entry.path());
  }
  return files;
}

std::string ending_of(const std::string& output) {
  return output.substr(output.size() - std::min<std::size_t>(output.size(), 4000));
}

/// Runs a program of the build tree with this bug switched on. What it leaves lands in `folder`.
Ran run_with_bug(std::string_view bug, const std::string& program,
                 const std::vector<std::string>& arguments, const fs::path& folder) {
  std::vector<std::string> command = {"env",
                                      "RC_PARAMS=max_success=400",
                                      "HEAPVET_OUT=",
                                      "ASAN_OPTIONS=symbolize=0:detect_leaks=0",
                                      "UBSAN_OPTIONS=symbolize=0",
                                      "HEAPVET_PLANTED=" + std::string(bug),
                                      build_dir() / program};
  command.insert(command.end(), arguments.begin(), arguments.end());
  return run(command, folder);
}

/// The engine must have failed, said why, and left inputs that fail with the bug and only with it.
void expect_found(const PlantedBug& bug, const std::string& variant, const Ran& engine,
                  const fs::path& folder) {
  const std::string said = engine.out + engine.err;
  const std::string rule = "[" + std::string(bug.rule) + "]";
  BOOST_TEST_CONTEXT(bug.name << " in " << variant << ":\n" << ending_of(said)) {
    const std::vector<std::string> saved = files_in(folder);
    BOOST_TEST(engine.status != 0);
    BOOST_TEST(!saved.empty());
    if (saved.empty()) return;
    BOOST_TEST((said.find("heapvet-trace 1\n") != std::string::npos));
    BOOST_TEST((bug.rule == "any" || said.find(rule) != std::string::npos));
    BOOST_TEST(run_with_bug(bug.name, "planted/fuzz_" + variant, saved, folder).status != 0);
    BOOST_TEST(run_with_bug("", "planted/fuzz_" + variant, saved, folder).status == 0);
  }
}

}  // namespace

BOOST_AUTO_TEST_SUITE(planted_bugs)

BOOST_AUTO_TEST_CASE(every_variant_has_at_least_four) {
  std::multiset<std::string> planted;
  for (const PlantedBug& bug : kPlantedBugs) {
    for (const std::string& variant : words_of(bug.variants)) planted.insert(variant);
  }
  for (const std::string& variant : words_of(HEAPVET_VARIANT_NAMES)) {
    BOOST_TEST(planted.count(variant) >= 4, variant << " has " << planted.count(variant));
  }
}

BOOST_AUTO_TEST_CASE(every_placement_rule_has_one) {
  for (const Rule* rule : placement_rules()) {
    const auto breaks_it = [&](const PlantedBug& bug) { return bug.rule == rule->name; };
    BOOST_TEST(std::ranges::any_of(kPlantedBugs, breaks_it), rule->name);
  }
}

BOOST_AUTO_TEST_CASE(the_fuzzer_finds_each_from_an_empty_corpus) {
  for (const PlantedBug& bug : kPlantedBugs) {
    for (const std::string& variant : words_of(bug.variants)) {
      const Scratch scratch;
      const Ran ran =
          run_with_bug(bug.name, "planted/fuzz_" + variant,
                       {"-seed=1", "-runs=100000", "-max_len=256", "-timeout=60"}, scratch.path());
      expect_found(bug, variant, ran, scratch.path());
    }
  }
}

BOOST_AUTO_TEST_CASE(the_properties_find_each) {
  for (const PlantedBug& bug : kPlantedBugs) {
    for (const std::string& variant : words_of(bug.variants)) {
      const Scratch scratch;
      Ran ran;
      for (const char* property : {"unusual*", "ordinary*", "a_crowded*"}) {
        if (ran.status != 0) break;
        ran = run_with_bug(bug.name, "planted/properties",
                           {"--run_test=" + variant + "/" + property}, scratch.path());
      }
      expect_found(bug, variant, ran, scratch.path());
    }
  }
}

BOOST_AUTO_TEST_CASE(an_unknown_one_is_refused) {
  const Ran ran = run_with_bug("no-such-bug", "planted/fuzz_pool", {"-runs=0"}, ".");
  BOOST_TEST(ran.status == 2);
  BOOST_TEST(ran.err.find("no bug named 'no-such-bug'") != std::string::npos);
}

BOOST_AUTO_TEST_SUITE_END()

BOOST_AUTO_TEST_CASE(the_corpus_of_every_target_passes) {
  for (const std::string& target :
       words_of(HEAPVET_VARIANT_NAMES " scribble trace_text course_traces")) {
    const std::vector<std::string> inputs = files_in(source_dir() / "corpus" / target);
    BOOST_TEST(!inputs.empty(), target << " has no corpus");
    if (inputs.empty()) continue;
    const Scratch scratch;
    const Ran ran = run_with_bug("", "fuzz/fuzz_" + target, inputs, scratch.path());
    BOOST_TEST(ran.status == 0, target << ":\n" << ending_of(ran.err));
    const std::vector<std::string> typed =
        files_in(source_dir() / "corpus" / target / "regressions");
    if (typed.empty()) continue;
    const std::string said = run_with_bug("", "fuzz/fuzz_" + target, typed, scratch.path()).err;
    BOOST_TEST(said.find("not a trace file") == std::string::npos, said);
  }
}

BOOST_AUTO_TEST_CASE(a_fuzz_target_plays_a_trace_as_people_save_it) {
  for (const char* text : {"a = malloc 112", "\xEF\xBB\xBF# Mine.\r\na = malloc 112\r\n"}) {
    const Scratch scratch;
    const Ran ran = run_with_bug("full-block-refused", "planted/fuzz_pool",
                                 {scratch.write("mine.trace", text)}, scratch.path());
    BOOST_TEST(ran.err.find("[wrong-null]") != std::string::npos, ran.err);
  }
}

BOOST_AUTO_TEST_CASE(a_renamed_fuzz_target_says_what_its_name_must_be) {
  const Scratch scratch;
  fs::create_symlink(build_dir() / "fuzz/fuzz_pool", scratch.path() / "renamed");
  const Ran ran = run({scratch.path() / "renamed", "-runs=0"});
  BOOST_TEST(ran.status == 2);
  BOOST_TEST(ran.err.find("must be one of: fuzz_implicit") != std::string::npos);
}

}  // namespace heapvet::test
