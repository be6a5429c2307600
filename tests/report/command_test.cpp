#include <boost/test/unit_test.hpp>
#include <nlohmann/json.hpp>
#include <sstream>

#include "base/text/escape.hpp"
#include "report/text/picture.hpp"
#include "report/text/text.hpp"
#include "tests/support/command.hpp"

namespace heapvet::test {
namespace {

/// The rest of the first line that holds `label`.
std::string after_label(const std::string& text, const std::string& label) {
  const std::size_t start = text.find_first_not_of(' ', text.find(label) + label.size());
  return text.substr(start, text.find('\n', start) - start);
}

/// As the help lists them: `--format TEXT:{autolab,classroom,...}`.
std::vector<std::string> format_names() {
  const std::string list = after_label(run_heapvet({"replay", "--help"}).out, "TEXT:{");
  std::istringstream words(list.substr(0, list.find('}')));
  std::vector<std::string> names;
  for (std::string name; std::getline(words, name, ',');) names.push_back(name);
  BOOST_TEST_REQUIRE(std::ranges::count(names, "json") == 1);
  return names;
}

void expect_80_columns(const std::string& report) {
  std::istringstream lines(report);
  for (std::string line; std::getline(lines, line);) {
    if (!mentions(line, "Run it again:")) BOOST_TEST(line.size() <= 80U, line);
  }
}

Ran heapvet_in(const Scratch& scratch, std::vector<std::string> arguments) {
  arguments.insert(arguments.begin(), build_dir() / "bin/heapvet");
  return run(arguments, scratch.path());
}

/// A correct allocator, but for what `free` does first.
std::string allocator_whose_free(const std::string& statements) {
  const std::string opening = "void mm_free(void* payload) {";
  std::string source = file_text(source_dir() / "examples/mm.c");
  return source.insert(source.find(opening) + opening.size(), statements);
}

}  // namespace

BOOST_AUTO_TEST_SUITE(reports)

BOOST_AUTO_TEST_CASE(a_fault_is_shown_with_its_line_its_pictures_and_a_command_that_works) {
  const Scratch scratch;
  scratch.write(
      "my mm's.c",
      allocator_whose_free(
          "\n  if (payload && last_block != block_of(payload) && !has(last_block, IS_FREE))"
          "\n    *((int*)last_block + 4) = 7;\n"));
  scratch.write("t.trace", "a = malloc 24\nb = malloc 40\nfree a\n");
  const Ran ran = heapvet_in(scratch, {"replay", "t.trace", "--on", "my mm's.c", "--out", "out"});
  BOOST_TEST_CONTEXT(ran.out) {
    BOOST_TEST(ran.status == 1);
    BOOST_TEST(mentions(ran.out, "|     *((int*)last_block + 4) = 7;\n"));
    BOOST_TEST(after_label(ran.out, "2  b = malloc 40") == "[a 24][b 40]");
    BOOST_TEST(mentions(ran.out, "^^^^^^ bytes 0-3 of b\n"));
    expect_80_columns(ran.out);
    const std::string again =
        (build_dir() / "bin/").string() + after_label(ran.out, "Run it again:");
    BOOST_TEST(mentions(run({"bash", "-c", again}, scratch.path()).out, "fault[live-write]"));
  }
}

BOOST_AUTO_TEST_CASE(a_pass_says_what_was_established) {
  const Scratch scratch;
  scratch.write(
      "mm.c", allocator_whose_free("\n  if (payload == (void*)8) {\n    free_list = NULL;\n  }\n"));
  const Ran ran = heapvet_in(scratch, {"check", "mm.c", "--budget", "5000", "--out", "out"});
  BOOST_TEST_CONTEXT(ran.out) {
    BOOST_TEST(ran.out.starts_with("mm.c: PASSED"));
    for (const char* part : {" calls in ", "live-write", "Never reached", " in mm_free\n"}) {
      BOOST_TEST(mentions(ran.out, part), part);
    }
    expect_80_columns(ran.out);
  }
}

BOOST_AUTO_TEST_CASE(show_prints_the_heap_after_each_call) {
  const Scratch scratch;
  scratch.write("t.trace",
                "init 10000\na = malloc 100\nb = malloc 200\nfree a\nc = malloc 20000\n");
  const Ran ran = heapvet_in(scratch, {"replay", "t.trace", "--on", "suballocator", "--show"});
  BOOST_TEST(after_label(ran.out, "3  b = malloc 200") == "[a 100][b 200][free 9684]");
  BOOST_TEST(after_label(ran.out, "4  free a") == "[free 108][b 200][free 9684]");
  BOOST_TEST(after_label(ran.out, "5  c = malloc 20000").starts_with("NULL"));
}

BOOST_AUTO_TEST_CASE(markup_and_terminal_escapes_stay_text_in_every_format) {
  const Scratch scratch;
  const std::string name = "<b>\x1b[31m\xE9.c";
  scratch.write(name,
                allocator_whose_free("puts(\"<b>\\033[2J\\xff\"); abort(); /* <b>\x1b[1m */"));
  scratch.write("t.trace", "a = malloc 1\nfree a\n");
  for (const std::string& format : format_names()) {
    for (const std::string& subject : {name, "no such " + name}) {
      const Ran ran =
          heapvet_in(scratch, {"replay", "t.trace", "--on", subject, "--format", format});
      BOOST_TEST_CONTEXT(format << ": " << terminal_text(ran.out + ran.err).substr(0, 2000)) {
        BOOST_TEST(ran.status == (subject == name ? 1 : 2));
        BOOST_TEST(valid_utf8(ran.out) == ran.out);
        BOOST_TEST(!mentions(ran.out + ran.err, "\x1b"));
        if (format == "html" || format == "junit") BOOST_TEST(!mentions(ran.out, "<b>"));
        if (format == "text" && subject == name) BOOST_TEST(mentions(ran.out, "> <b>\\x1b[2J"));
        if (format == "json")
          BOOST_TEST(nlohmann::json::parse(ran.out).contains("reason") == (subject != name));
      }
    }
  }
}

BOOST_AUTO_TEST_CASE(a_report_is_whole_when_nothing_can_be_saved) {
  const Scratch scratch;
  scratch.write("mm.c", allocator_whose_free("abort();"));
  scratch.write("t.trace", "a = malloc 1\nfree a\n");
  const Ran ran = heapvet_in(scratch, {"replay", "t.trace", "--on", "mm.c", "--out", "mm.c/out"});
  BOOST_TEST(ran.status == 1);
  BOOST_TEST((mentions(ran.out, "could not be saved") && mentions(ran.out, "fault[assertion]")),
             ran.out);
}

BOOST_AUTO_TEST_CASE(a_reproducer_does_not_overwrite_a_source_of_its_name) {
  const Scratch scratch;
  const std::string source = allocator_whose_free("abort();");
  const fs::path file = scratch.write("replay-assertion.c", source);
  scratch.write("t.trace", "a = malloc 1\nfree a\n");
  const Ran ran = heapvet_in(scratch, {"replay", "t.trace", "--on", file, "--out", "."});
  BOOST_TEST(mentions(ran.out, "replay-assertion-2.c"), ran.out);
  BOOST_TEST((file_text(file) == source));
}

BOOST_AUTO_TEST_CASE(a_full_disk_or_a_missing_temporary_folder_is_the_users_to_mend) {
  const std::string heapvet = build_dir() / "bin/heapvet";
  for (const char* command :
       {R"("$0" list labs >/dev/full)", R"("$0" list --format json >/dev/full)",
        R"(TMPDIR=/no/such/folder "$0" check tlsf)"}) {
    BOOST_TEST(run({"sh", "-c", command, heapvet}).status == 2, command);
  }
}

BOOST_AUTO_TEST_CASE(the_temporary_folder_may_be_a_relative_path) {
  const Scratch scratch;
  scratch.write("tmp/mm.c", allocator_whose_free(""));
  const Ran ran = run(
      {"env", "TMPDIR=tmp", build_dir() / "bin/heapvet", "check", "tmp/mm.c", "--budget", "1000"},
      scratch.path());
  BOOST_TEST(ran.status == 0, ran.out << ran.err);
}

BOOST_AUTO_TEST_CASE(a_long_trace_is_elided_and_needs_no_pictures) {
  Report report{
      .subject = "mm.c", .prepared = std::make_shared<Prepared>(), .verdict = Verdict::Fail};
  report.prepared->parts.emplace_back().build.module = "/no/such/module.so";
  ReportedFinding& finding = report.findings.emplace_back();
  finding.rule = rule_named("crash");
  finding.trace.calls.assign(100, Call{Op::Malloc, 0, kNull, 8});
  const std::string text = text_report(report, false);
  BOOST_TEST(mentions(text, "  4  a = malloc 8\n    ... 88 more calls\n     93  a = malloc 8\n"),
             text);
  BOOST_TEST(mentions(text_report(report, true), "\x1b[1;31mfault[crash]"));
}

BOOST_AUTO_TEST_CASE(a_wide_heap_is_cut_around_the_marked_bytes) {
  std::vector<Cell> cells;
  for (Address start = 0; start < 1000; start += 10) {
    cells.push_back({{start, 8}, "[" + std::to_string(start) + "]"});
  }
  const Picture inside = draw_cells(cells, 502, {502, 4}, 25);
  BOOST_TEST(inside.heap == "(+49)[490][500][510](+48)");
  BOOST_TEST(inside.carets == "          ^^^^^");
  BOOST_TEST(draw_cells(cells, 508, {508, 2}, 25).carets == "              ^^");
}

BOOST_AUTO_TEST_CASE(explain_knows_each_rule_and_mends_a_spelling) {
  for (const Rule* rule : all_rules()) {
    const Ran ran = run_heapvet({"explain", std::string(rule->name)});
    BOOST_TEST(mentions(ran.out, "Usual causes:\n  - "), rule->name);
    expect_80_columns(ran.out);
  }
  BOOST_TEST(run_heapvet({"explain", "fault[Live_Write]:"}).out.starts_with("live-write"));
  const Ran misspelt = run_heapvet({"explain", "live-wirte"});
  BOOST_TEST(misspelt.status == 2);
  BOOST_TEST(mentions(misspelt.err, "did you mean live-write?"));
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace heapvet::test
