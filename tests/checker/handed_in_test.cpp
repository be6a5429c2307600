// Submissions as they are handed in, through the command.
#include <algorithm>
#include <boost/test/unit_test.hpp>
#include <nlohmann/json.hpp>
#include <set>

#include "tests/support/command.hpp"

namespace heapvet::test {
namespace {

namespace fs = std::filesystem;
using namespace std::string_literals;

struct HandedIn {
  Scratch scratch;
  const std::string sound = file_text(source_dir() / "examples/mm.c");
  const std::string faulty = file_text(source_dir() / "examples/mm-faulty.c");

  static std::string edited(std::string text, const std::string& old, const std::string& with) {
    BOOST_REQUIRE_MESSAGE(text.find(old) != std::string::npos, old);
    return text.replace(text.find(old), old.size(), with);
  }

  /// The example, running `statement` at the start of each free.
  std::string freeing_with(const std::string& prelude, const std::string& statement) const {
    const std::string head = "void mm_free(void* payload) {";
    return edited(sound, head, prelude + "\n" + head + statement);
  }

  static nlohmann::json check(const fs::path& subject, std::vector<std::string> more = {}) {
    if (std::ranges::count(more, "--budget") == 0) more.insert(more.end(), {"--budget", "3000"});
    more.insert(more.begin(), {"check", subject, "--format", "json"});
    const Ran ran = run_heapvet(more);
    nlohmann::json report = nlohmann::json::parse(ran.out);
    BOOST_TEST(ran.status == (report["verdict"] == "pass"   ? 0
                              : report["verdict"] == "fail" ? 1
                                                            : 2));
    return report;
  }

  nlohmann::json check_text(const std::string& text) const {
    return check(scratch.write("mm.c", text));
  }

  static void expect_pass(const nlohmann::json& report) {
    BOOST_TEST(report["verdict"] == "pass", report.dump(2));
  }

  static void expect_rule(nlohmann::json report, const std::string& rule) {
    BOOST_TEST(report["findings"][0]["rule"] == rule, report.dump(2));
  }

  static std::multiset<std::string> failures(const nlohmann::json& report) {
    std::multiset<std::string> rules;
    for (const auto& finding : report["findings"]) {
      if (finding["severity"] != "warning") rules.insert(finding["rule"].get<std::string>());
    }
    return rules;
  }

  static std::string sample(const std::string& path) {
    return file_text(source_dir() / "tests/samples" / path);
  }

  static void expect_note(const nlohmann::json& report, const std::string& words) {
    BOOST_TEST(report["notes"].dump().find(words) != std::string::npos, report.dump(2));
  }

  static void expect_refusal(const nlohmann::json& report, const std::string& words) {
    BOOST_TEST(report.value("reason", "").find(words) != std::string::npos,
               words << ": " << report.dump(2));
  }
};

}  // namespace

BOOST_FIXTURE_TEST_SUITE(handed_in, HandedIn)

BOOST_AUTO_TEST_CASE(what_cannot_be_checked_says_why) {
  expect_refusal(check(scratch.path() / "gone.c"), "no such file");
  expect_refusal(check(scratch.path()), "no C or C++ source");
  expect_refusal(check_text(" \n"), "the file is empty");
  expect_refusal(check_text("\x7F"
                            "ELF\2\1\0\0\0\0"s),
                 "a binary file");
  expect_refusal(check_text(std::string(5 << 20, 'x')), "over the limit of 4 MiB");
  expect_refusal(check_text("int add(int a) { return a + 1; }"),
                 "no known interface; it defines add");
  expect_refusal(check(scratch.write("mm.c", sound), {"--lab", "libc"}),
                 "which needs malloc, free");
  expect_refusal(check(scratch.path(), {"--lab", "csap"}), "no such lab");
  expect_refusal(check_text(edited(sound, "  return 0;\n}", "  return 0;\n")),
                 "does not compile:\nmm.c:");
}

BOOST_AUTO_TEST_CASE(old_c_compiles) {
  expect_pass(
      check_text(freeing_with("int max, swap, time, open; int max; static counter;\n"
                              "inline twice(n) int n; { return later(n) * 2; }\n"
                              "int later(int class) { char* cut = class; counter++; }\n"
                              "#define size 8\n#define pointer 0\n#undef size\n"
                              "main() { fork(); never_defined(); }",
                              "twice(time);")));
}

BOOST_AUTO_TEST_CASE(code_may_rely_on_the_order_in_which_gcc_evaluates) {
  expect_pass(
      check_text(freeing_with("static int turn; static int next(void) { return turn++; }\n"
                              "static void expect_last_first(int a, int b) { if (a < b) abort(); }",
                              "expect_last_first(next(), next());")));
}

BOOST_AUTO_TEST_CASE(a_c_file_may_be_cxx) {
  const std::string source =
      "#include <iostream>\n#include <vector>\n#include \"memlib.h\"\nusing namespace std;\n"
      "vector<int> log;\nint mm_init() { log.push_back(1); cout << \"ready\" << endl; return 0; }\n"
      "void* mm_malloc(size_t n) { throw length_error(\"no room\"); }\nvoid mm_free(void*) {}\n";
  nlohmann::json report = check_text(source);
  expect_rule(report, "crash");
  BOOST_TEST(report["findings"][0].value("message", "").find("no room") != std::string::npos,
             report.dump(2));
}

BOOST_AUTO_TEST_CASE(the_real_file_is_found_in_a_messy_folder) {
  std::string utf16 = "\xFF\xFE";
  for (const char byte : edited(faulty, "\"mm.h\"", "\"..\\\\Course\\\\MM.H\"")) {
    utf16 += byte == '\n' ? "\r\0\n\0"s : std::string{byte, '\0'};
  }
  scratch.write("my wörk/mm.c", utf16);
  scratch.write("my wörk/mm draft.c", sound);
  scratch.write("my wörk/Makefile", "all:\n\ttouch ran\n");
  scratch.write("old/mm.c", sound + sound);
  scratch.write("mm.c",
                "int mm_init() { return 0; } void* mm_malloc() { return 0; } void mm_free() {}");
  fs::create_symlink("/course/memlib.h", scratch.path() / "my wörk/memlib.h");
  nlohmann::json report = check(scratch.path());
  expect_rule(report, "live-write");
  BOOST_TEST(report["findings"][0]["location"]["file"] == "my wörk/mm.c");
  BOOST_TEST(!exists(scratch.path() / "my wörk/ran"));
}

BOOST_AUTO_TEST_CASE(an_archive_brings_its_own_headers_and_helpers) {
  scratch.write("lab/src/mm.c", edited(freeing_with("", "count_free();"), "\"mm.h\"", "<tally.h>"));
  scratch.write("lab/include/tally.h", "int frees;\nvoid count_free(void);\n");
  scratch.write(
      "lab/src/tally.c",
      "#include \"tally.h\"\nint frees = 1;\nvoid count_free(void) { if (!frees++) abort(); }\n");
  scratch.write("lab/src/driver.c", "void count_free(void) { abort(); }\nint main() {}\n");
  BOOST_REQUIRE(run({"tar", "czf", "lab.tar.gz", "lab"}, scratch.path()).status == 0);
  expect_pass(check(scratch.path() / "lab.tar.gz"));
}

BOOST_AUTO_TEST_CASE(links_do_not_lead_out_of_a_submission) {
  fs::create_symlink(source_dir() / "examples/mm.c", scratch.path() / "mm.c");
  expect_refusal(check(scratch.path()), "a link that leads out of the submission");
  const fs::path borrowed = scratch.write("inner/mm.c", "#include \"../mm.c\"\n");
  expect_refusal(check(borrowed), "no known interface");
}

BOOST_AUTO_TEST_CASE(the_directive_in_a_newer_iostream_is_no_reason_to_refuse) {
  expect_rule(check_text(faulty + "__asm(\".globl mm_init\");\n"), "live-write");
}

BOOST_AUTO_TEST_CASE(instrumentation_cannot_be_switched_off) {
  const std::string grow = "static block* grow_heap";
  expect_rule(check_text(edited(faulty, grow,
                                "__attribute__((no_sanitize(\"kernel-address\"), "
                                "disable_sanitizer_instrumentation)) " +
                                    grow)),
              "live-write");
  expect_refusal(check_text(edited(faulty, grow,
                                   "#undef no_sanitize\n#define JOIN(a, b) a##b\n"
                                   "__attribute__((JOIN(no_sani, tize)(\"address\"))) " +
                                       grow)),
                 "switch heapvet's checks off");
  expect_refusal(check_text(faulty + "void __asan_store8_noabort(void* at) {}"),
                 "belongs to heapvet");
  expect_refusal(
      check_text(freeing_with("void leave(int) __asm__(\"heap\" \"vet_exit\");", "leave(0);")),
      "belongs to heapvet");
  expect_refusal(check_text(freeing_with("", "__asm__(\"syscall\");")), "a system call");
  expect_refusal(check_text(freeing_with("", "dlsym(0, \"malloc\");")), "calls dlsym");
}

BOOST_AUTO_TEST_CASE(libc_is_stood_in_for) {
  expect_pass(check_text(freeing_with(
      "#include <ctype.h>\n#include <errno.h>\n#include <stdlib.h>\nstatic __thread int calls;",
      "char text[16]; errno = 0; snprintf(text, sizeof text, \"%d\", ++calls + rand() % 2); "
      "sleep(9);"
      "if (!isdigit(text[0])) abort(); fprintf(stderr, \"%s\\n\", text); free(strdup(text));")));
  expect_rule(check_text(freeing_with("", "exit(0);")), "exit");
}

BOOST_AUTO_TEST_CASE(a_lab_file_extends_a_built_in_lab) {
  const fs::path lab =
      scratch.write("cs201.toml", "version = 1\nextends = \"csapp\"\ncontract.alignment = 16\n");
  const nlohmann::json report = check(source_dir() / "examples/mm.c", {"--lab", lab});
  expect_rule(report, "misaligned");
  BOOST_TEST(report["lab"] == "cs201");
  scratch.write("cs201.toml", "version = 2\n");
  expect_refusal(check(source_dir() / "examples/mm.c", {"--lab", lab}),
                 "cs201.toml:1: this heapvet reads");
  scratch.write("cs201.toml", "version = 1\nextends = \"cs201.toml\"\n");
  expect_refusal(check(source_dir() / "examples/mm.c", {"--lab", lab}), "in a circle");
}

BOOST_AUTO_TEST_CASE(a_constant_is_taken_from_a_file_that_only_gcc_compiles) {
  const fs::path lab =
      scratch.write("own.toml",
                    "version = 1\nextends = \"csapp\"\nbuild.i386 = false\n"
                    "contract.alignment = { from = \"kAlignment\", otherwise = 8 }\n");
  const std::string source = freeing_with("const size_t kAlignment = 16;", "void nested(void) {}");
  expect_rule(check(scratch.write("mm.c", source), {"--lab", lab}), "misaligned");
}

BOOST_AUTO_TEST_CASE(the_alignment_is_that_of_the_course_header_handed_in) {
  const std::string off_by_four = R"(#include "memlib.h"
    int mm_init(void) { return mem_sbrk(4) == (void*)-1 ? -1 : 0; }
    void* mm_malloc(size_t n) {
      void* p = n > 1 << 20 ? (void*)-1 : mem_sbrk((n + 8) & ~7);
      return p == (void*)-1 ? 0 : p;
    }
    void mm_free(void* p) {})";
  BOOST_TEST(failures(check_text("#define ALIGNMENT 4\n" + off_by_four)).count("misaligned") == 1U);
  scratch.write("config.h", "#define ALIGNMENT (4) /* bytes */\n");
  const nlohmann::json report = check_text(off_by_four);
  BOOST_TEST(failures(report).count("misaligned") == 0U, report.dump(2));
  expect_note(report, "the alignment is 4, not 8");
  scratch.write("config.h", "#if A\n#define ALIGNMENT 4\n#else\n#define ALIGNMENT 16\n#endif\n");
  expect_pass(check_text(sound));
  scratch.write("memlib.h",
                file_text(source_dir() / "labs/csapp/memlib.h") + "#define ALIGNMENT 16\n");
  expect_note(check_text(off_by_four), "the alignment is 16, not 8");
}

BOOST_AUTO_TEST_CASE(another_fault_does_not_bear_out_one_that_gcc_lacks) {
  const nlohmann::json report = check(scratch.write("malloc.c", R"(#include <unistd.h>
    static int turn;
    static int next(void) { return turn++; }
    static void expect_last_first(int a, int b) { if (a < b) __builtin_trap(); }
    void* malloc(size_t n) {
      char* p = n > 1 << 20 ? (char*)-1 : sbrk((n + 31) & ~15);
      return p == (char*)-1 ? 0 : p + 1;
    }
    void free(void* p) { if ((size_t)p % 2) expect_last_first(next(), next()); })"));
  BOOST_TEST(failures(report).count("misaligned") == 1U, report.dump(2));
  BOOST_TEST(failures(report).count("crash") == 0U, report.dump(2));
}

BOOST_AUTO_TEST_CASE(a_write_past_the_heap_counts_though_gcc_sees_only_a_read) {
  const std::string source =
      freeing_with("", "unsigned char* end = (unsigned char*)mem_heap_hi() + 1; *end &= 0xFD;");
  expect_rule(check_text(source), "outside-write");
}

BOOST_AUTO_TEST_CASE(an_optional_function_may_lie_in_a_file_of_its_own) {
  const std::string source = sample("libc/break/malloc.c");
  scratch.write("malloc.c", edited(source, "realloc(void", "unused_realloc(void"));
  scratch.write("draft.c", "void* malloc(long n) { return grab(n); }\nint realloc() { f(); }\n");
  expect_pass(check(scratch.path()));
  const std::string forgetful =
      "#include <stdlib.h>\nvoid* realloc(void* p, size_t n) { free(p); return malloc(n); }\n";
  scratch.write("realloc.c", forgetful);
  expect_rule(check(scratch.path()), "realloc-lost-data");
  scratch.write("realloc.c", edited(forgetful, "free(p);", "p[0] = 0;"));
  const nlohmann::json report = check(scratch.path());
  expect_pass(report);
  expect_note(report, "left out realloc.c");
}

BOOST_AUTO_TEST_CASE(a_refusal_points_at_what_to_check_instead) {
  expect_refusal(check(scratch.write("gc/mygc.c", sample("comp2310/segregated/src/mygc.c"))),
                 "not attempted: mygc.c is for lab comp2310");
  scratch.write("stale/mm.c", freeing_with("", "oops;"));
  scratch.write("stale/mm (1).c", sound);
  expect_refusal(check(scratch.path() / "stale"), "checked mm.c, not mm (1).c");
}

BOOST_AUTO_TEST_CASE(a_missed_merge_is_reported_once) {
  const std::string source =
      edited(sample("ece650/ordered/my_malloc.c"), "if (prev) merge_with_next(prev);", "");
  const auto rules = failures(check(scratch.write("my_malloc.c", source), {"--budget", "40000"}));
  BOOST_TEST(rules.count("missed-merge") > 0U);
  BOOST_TEST(rules.count("missed-merge") == rules.size());
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace heapvet::test
