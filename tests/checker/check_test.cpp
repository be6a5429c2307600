#include <boost/test/unit_test.hpp>
#include <nlohmann/json.hpp>

#include "tests/support/command.hpp"

using namespace heapvet::test;
using nlohmann::json;

namespace {

/// A correct allocator for the later malloc lab, but for reusing nothing. `body` goes on line 8.
std::string submission_with(const std::string& body) {
  return "#include <assert.h>\n#include <stdbool.h>\n#include <stdlib.h>\n#include <string.h>\n"
         "#include \"memlib.h\"\n"
         "static char *last; static int table[4], *cursor = table; static size_t calls;\n"
         "void mm_free(void *p) {\n" +
         body +
         "\n}\n"
         "bool mm_init(void) { return true; }\n"
         "void *mm_malloc(size_t n) { calls++; return last = mem_sbrk((n + 15) / 16 * 16); }\n";
}

json report_of(std::vector<std::string> arguments, int status) {
  arguments.insert(arguments.end(), {"--format", "json"});
  const Ran ran = run_heapvet(arguments);
  BOOST_TEST(ran.status == status, ran.out << ran.err);
  return json::parse(ran.out);
}

void expect_on_line_8(const std::string& body, const std::string& rule, int status = 1) {
  const Scratch scratch;
  const json report =
      report_of({"replay", scratch.write("t.trace", "a = malloc 16\nb = malloc 32\nfree a\n"),
                 "--on", scratch.write("mm.c", submission_with(body))},
                status);
  BOOST_REQUIRE_MESSAGE(report["findings"].size() == 1, body << report.dump(2));
  BOOST_TEST(report["findings"][0]["rule"] == rule, body << report.dump(2));
  BOOST_TEST(report["findings"][0]["location"]["line"] == 8, body << report.dump(2));
}

std::string example(const char* name) { return source_dir() / "examples" / name; }

/// The faulty example for the later lab, which is 64-bit only and so quick to judge.
std::string faulty_example(const Scratch& scratch) {
  return scratch.write("mm.c", file_text(example("mm-faulty.c")) + "void mm_checkheap(int v) {}\n");
}

}  // namespace

BOOST_AUTO_TEST_CASE(a_wrong_access_is_caught_at_its_line) {
  expect_on_line_8("last[31] = 0;", "live-write");
  expect_on_line_8("memset(p, 0, 17);", "live-write");
  expect_on_line_8("last[32] = 0;", "outside-write");
  expect_on_line_8("calls = last[32];", "stray-read", 0);
  expect_on_line_8("calls = last[1L << 30];", "outside-read");
  expect_on_line_8("cursor[calls + 2] = 0;", "global-overflow");
  expect_on_line_8("table[calls + 2] = 0;", "global-overflow");
  expect_on_line_8("memcpy(p, (char *)p + 1, 8);", "overlapping-copy", 0);
}

BOOST_AUTO_TEST_CASE(a_call_that_does_not_return_is_a_finding) {
  expect_on_line_8("**(char **)p = 0;", "crash");
  expect_on_line_8("while (calls) {}", "hang");
  expect_on_line_8("assert(!p);", "assertion");
  expect_on_line_8("exit(0);", "exit");
}

BOOST_AUTO_TEST_CASE(endless_recursion_through_the_os_is_a_finding) {
  const Scratch scratch;
  const auto file = scratch.write(
      "mm.c", submission_with("volatile char frame[400]; *(char *)mem_sbrk(16) = 0; mm_free(p);"));
  const Ran ran = run_heapvet({"check", file, "--budget", "2000", "--out", scratch.path() / "out"});
  BOOST_TEST(ran.status == 1, ran.out);
  BOOST_TEST(ran.out.find("overflowed the stack") != std::string::npos, ran.out);
}

BOOST_AUTO_TEST_CASE(reading_a_payload_is_fine_and_each_trace_starts_afresh) {
  const Scratch scratch;
  const auto trace = scratch.write("t.trace", "a = malloc 16\nb = malloc 32\nfree a\n");
  const auto file =
      scratch.write("mm.c", submission_with("assert(calls == 2 && last[0] && !table[0]++);"));
  const json report = report_of({"replay", trace, trace, "--on", file}, 0);
  BOOST_TEST(report["stats"]["traces"] == 2);
  BOOST_TEST(report["findings"].empty());
}

BOOST_AUTO_TEST_CASE(a_trace_without_calls_still_shows_a_fault_in_init) {
  const Scratch scratch;
  std::string source = submission_with("");
  source.insert(source.find("return true;"), "*last = 0; ");
  const json report =
      report_of({"replay", scratch.write("t.trace", ""), "--on", scratch.write("mm.c", source)}, 1);
  BOOST_TEST(report["findings"][0]["rule"] == "crash");
}

BOOST_AUTO_TEST_CASE(a_finding_repeats_replays_and_shrinks) {
  const Scratch scratch;
  const std::string file = faulty_example(scratch);
  const std::vector<std::string> check = {"check", file,    "--budget",
                                          "40000", "--out", scratch.path() / "out"};
  const json report = report_of(check, 1);
  BOOST_TEST(report["schema"] == 1);
  BOOST_TEST(report["lab"] == "csapp");
  BOOST_TEST(report_of(check, 1)["findings"] == report["findings"]);

  const json& finding = report["findings"].at(0);
  const std::string trace = finding["trace"];
  BOOST_TEST(finding["calls"] <= 6);
  const auto padded =
      scratch.write("t.trace", "x = malloc 9\nfree x\ninit\n" + trace + "y = malloc 9\n");
  BOOST_TEST(report_of({"replay", padded, "--on", file}, 1)["findings"][0]["rule"] ==
             finding["rule"]);
  const json shrunk = report_of({"shrink", padded, "--on", file}, 1)["findings"][0];
  BOOST_TEST(shrunk["rule"] == finding["rule"]);
  BOOST_TEST(shrunk["calls"] <= finding["calls"]);
}

BOOST_AUTO_TEST_CASE(the_examples_get_their_verdicts) {
  BOOST_TEST(report_of({"check", example("mm.c"), "--strict", "--budget", "100000"},
                       0)["verdict"] == "pass");
  BOOST_TEST(report_of({"check", example("mm-faulty.c"), "--budget", "100000"}, 1)["verdict"] ==
             "fail");
}

BOOST_AUTO_TEST_CASE(a_file_that_is_wrong_at_both_widths_fails_as_64_bit_code) {
  for (const char* budget : {"3000", "2000000"}) {
    const json report = report_of({"check", example("mm-faulty.c"), "--budget", budget}, 1);
    BOOST_TEST(!mentions(report["notes"].dump(), "32-bit"), budget);
  }
}

BOOST_AUTO_TEST_CASE(every_listed_variant_passes_strictly) {
  const json variants = report_of({"list"}, 0)["variants"];
  BOOST_TEST(variants.size() >= 16U);
  for (const json& variant : variants) {
    BOOST_TEST(report_of({"check", variant["name"], "--strict", "--budget", "8000"}, 0)["findings"]
                   .empty());
  }
}

BOOST_AUTO_TEST_CASE(what_cannot_be_checked_says_why_in_json) {
  const Scratch scratch;
  const auto newer = scratch.write("newer", "\x89HV\x09");
  const std::pair<std::vector<std::string>, std::string> cases[] = {
      {{"check", scratch.path() / "absent.c"}, "no such file"},
      {{"check", scratch.write("empty.c", "")}, "empty"},
      {{"check", scratch.write("binary.c", std::string("\x7f"
                                                       "ELF\0\0\0\1\2",
                                                       9))},
       "binary"},
      {{"check", scratch.write("mm.c", submission_with("oops"))}, "oops"},
      {{"check", scratch.write("other.c", "int f(void) { return 0; }\n")}, "interface"},
      {{"check"}, "SUBJECT"},
      {{"check", "tlsf", "--seed", "-1"}, "whole number"},
      {{"fuzz", "tlsf", "--seed", "-1"}, "whole number"},
      {{"check", "tlsf", "--time", "nan"}, "not a number"},
      {{"replay", scratch.write("t.trace", "\nfree a\n"), "--on", "tlsf"}, "line 2"},
      {{"replay", scratch.write("none.trace", "# to do\n"), "--on", "tlsf"}, "the trace is empty"},
      {{"replay", newer, "--on", "tlsf"}, "version 9"}};
  for (const auto& [arguments, cause] : cases) {
    const json report = report_of(arguments, 2);
    BOOST_TEST(report["verdict"] == "not-checked");
    BOOST_TEST(report["reason"].get<std::string>().find(cause) != std::string::npos,
               report["reason"]);
  }
}

BOOST_AUTO_TEST_CASE(every_rule_is_in_the_manual) {
  const std::string manual = file_text(source_dir() / "docs/rules.md");
  const json rules = report_of({"list", "rules"}, 0)["rules"];
  BOOST_TEST(rules.size() > 27U);
  for (const json& rule : rules) {
    const std::string name = rule["name"];
    BOOST_TEST(manual.find("`" + name + "`") != std::string::npos, name);
  }
}
