// What the search of the samples' test would not be sure to try, as traces.
#include <boost/test/unit_test.hpp>
#include <nlohmann/json.hpp>

#include "tests/support/command.hpp"
#include "tests/support/samples.hpp"

namespace heapvet::test {
namespace {

struct Edit {
  std::string file;
  std::string find;
  std::string replace;
};

/// The rules that a trace breaks on a sample, "none", or the reason why it was not checked.
std::string rules_broken(const std::string& lab, const std::string& sample, const Edit& edit,
                         const std::string& trace) {
  const Scratch scratch;
  std::filesystem::path subject = source_dir() / "tests/samples" / lab / sample;
  if (!edit.file.empty()) {
    subject = scratch.path() / "submission";
    materialise({lab, "edit", sample, edit.file, "", edit.find, edit.replace}, subject);
  }
  const Ran ran = run_heapvet(
      {"replay", scratch.write("calls.trace", trace), "--on", subject, "--format", "json"});
  const nlohmann::json report = nlohmann::json::parse(ran.out);
  if (report["verdict"] == "not-checked") return report["reason"];
  std::string rules;
  for (const auto& finding : report["findings"]) {
    rules += (rules.empty() ? "" : " ") + finding["rule"].get<std::string>();
  }
  return rules.empty() ? "none" : rules;
}

/// The line once for each number from `first` to below `end`, with # as that number and @ as the
/// one before.
std::string numbered_lines(int first, int end, int step, const std::string& line) {
  std::string text;
  for (int number = first; number < end; number += step) {
    for (const char letter : line) {
      text += letter == '#'   ? std::to_string(number)
              : letter == '@' ? std::to_string(number - 1)
                              : std::string(1, letter);
    }
    text += '\n';
  }
  return text;
}

}  // namespace

BOOST_AUTO_TEST_SUITE(walked_labs)

BOOST_AUTO_TEST_CASE(a_chunk_that_is_given_whole_is_no_missed_merge) {
  BOOST_TEST(rules_broken("comp2310", "older", {}, "a = malloc 1\nfree a\nb = malloc 4194241\n") ==
             "none");
}

BOOST_AUTO_TEST_CASE(a_block_that_the_students_walk_misses_is_reported) {
  const Edit stops_early{
      "src/mymalloc.c", "if (block_size(right) > kMetadataSize) return right;",
      "if (block_size(right) > kMetadataSize) return is_free(block) ? right : NULL;"};
  BOOST_TEST(rules_broken("comp2310", "segregated", stops_early, "a = malloc 8\nb = malloc 8\n") ==
             "walk-helper");
}

BOOST_AUTO_TEST_CASE(a_collector_that_searches_the_heap_for_each_word_survives_a_long_chain) {
  const std::string chain = numbered_lines(0, 1000, 1, "b# = malloc 24") +
                            numbered_lines(1, 1000, 1, "link b@ 16 b# 23") + "root b0 5\ncollect\n";
  BOOST_TEST(rules_broken("comp2310", "collector", {}, chain) == "none");
}

BOOST_AUTO_TEST_CASE(the_short_free_array_of_older_years_is_not_the_students_fault) {
  const std::string holes = "init 4096\n" + numbered_lines(0, 330, 1, "b# = malloc 1") +
                            numbered_lines(0, 330, 2, "free b#") + "release\n";
  BOOST_TEST(rules_broken("dpst1092", "older", {}, holes) == "none");
  const Edit shorter{"myHeap.c", "calloc(Heap.freeElems, sizeof(void *))",
                     "calloc(Heap.freeElems, 1)"};
  BOOST_TEST(rules_broken("dpst1092", "older", shorter, holes) == "outside-write");
}

BOOST_AUTO_TEST_CASE(an_open_split_in_a_heap_too_large_to_walk_every_call_is_accepted) {
  const std::string calls = numbered_lines(0, 300, 1, "b# = malloc 4") +
                            numbered_lines(0, 10, 1, "h# = malloc 40\nw# = malloc 4") +
                            numbered_lines(0, 10, 1, "free h#") +
                            numbered_lines(0, 12, 1, "x# = malloc 8");
  BOOST_TEST(rules_broken("dpst1092", "older", {}, calls) == "none");
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace heapvet::test
