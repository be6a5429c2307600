// Decoding, outlines, lab files and course traces: all that needs no compiler.
#include <boost/test/unit_test.hpp>

#include "base/error.hpp"
#include "base/text/decode.hpp"
#include "checker/lab/settings.hpp"
#include "harness/course_traces/course_trace.hpp"
#include "harness/trace/text.hpp"
#include "tests/support/command.hpp"

namespace heapvet::test {
namespace {

using namespace std::string_literals;

bool source_meets(std::string_view source, const std::string& condition) {
  const SourceFacts facts{.file_name = "MM.c", .outline = outline_of(tokenize(source))};
  return Condition({.kind = LabValue::Kind::Text, .characters = condition}).holds(facts);
}

std::string lab_file_error(const std::string& text) {
  const Scratch scratch;
  try {
    validate_layer(read_toml(scratch.write("lab.toml", text)));
  } catch (const UserError& error) {
    return std::string(error.what()).substr(scratch.path().string().size() + 1);
  }
  return "accepted";
}

std::string course_trace_as_text(std::string_view text) {
  try {
    const auto trace = parse_course_trace(text);
    return trace ? to_text(*trace) : "neither";
  } catch (const TraceError& error) {
    return error.what();
  }
}

}  // namespace

BOOST_AUTO_TEST_CASE(text_is_decoded_as_people_save_it) {
  BOOST_TEST(decode_text("\xEF\xBB\xBFx\r\ny\rz\r\r\n") == "x\ny\nz\n");
  BOOST_TEST(decode_text("\xFF\xFEx\0\r\0\n\0\xE9\0"s) == "x\né");
  BOOST_TEST(decode_text("\0x\0y\0\n"s) == "xy\n");
  BOOST_TEST(decode_text("caf\xE9 \x93so\x94") == "café “so”");
  BOOST_TEST(decode_text("Zoë Böß, caf\xE9") == "Zoë Böß, café");
  // The second byte of this Shift-JIS character is a backslash, which would swallow a line.
  BOOST_TEST(decode_text("// \x82\xA0\x82\xA2\x95\x5C\nint x;") == "// あい表\nint x;");
  BOOST_TEST(!looks_binary("i\0n\0t\0"s));
  BOOST_TEST(
      looks_binary("\x7F"
                   "ELF\2\1\1\0\0\0\0\0"s));
}

BOOST_AUTO_TEST_CASE(definitions_are_found_without_a_compiler) {
  BOOST_TEST(
      source_meets("static _Bool __attribute__((cold)) f(int n) { g(); }", "static bool f(int)"));
  BOOST_TEST(source_meets("char* f(n, p) int n; char* p; { return p + n; }", "does:f"));
  BOOST_TEST(source_meets("struct s { int a; } *f(void) { g(); }", "f()"));
  BOOST_TEST(source_meets("static struct { int a; } heap, *tail = &heap;", "tail"));
  BOOST_TEST(
      source_meets("A::A(int n) : a{n}, b(2) { } int A::free(char* p) { g(); }", "int A::free"));
  BOOST_TEST(source_meets("extern \"C\" { class A { public: void f() { g(); } }; }", "A::f"));
  BOOST_TEST(
      source_meets("#ifdef A\nint f(int a) {\n#else\nint f() {\n#endif\n}\nint g() {}", "g"));
  BOOST_TEST(source_meets("int f() { if (x) { g(); }\nint h() { g(); }", "h"));
  BOOST_TEST(source_meets("void* f(long);", "declares:f(long)"));
  BOOST_TEST(source_meets("", "f|file:mm.c"));
  for (const char* source :
       {"int f(void);", "extern int f;", "#if 0\nint f() {}\n#endif", "struct f;",
        "/* int f() {} */", "int g() { f(); }", "char* s = \"int f() {}\";"}) {
    BOOST_TEST(source_meets(source, "!f"), source);
  }
}

BOOST_AUTO_TEST_CASE(a_stub_is_told_from_a_short_function) {
  for (const char* body : {"", "return NULL;", "(void)p; return p;", "puts(\"todo\"); exit(1);",
                           "void* end = stack_end(); (void)end;", "return (void*)-1;"}) {
    BOOST_TEST(source_meets("void* f(char* p) {"s + body + "}", "!does:f"), body);
  }
  for (const char* body : {"return first;", "return p - 8;", "*p = 0;", "return g(p);", "p[0] = 1;",
                           "void* fresh = take(); return fresh;"}) {
    BOOST_TEST(source_meets("void* f(char* p) {"s + body + "}", "does:f"), body);
  }
}

BOOST_AUTO_TEST_CASE(a_mistake_in_a_lab_file_names_its_line) {
  const std::pair<std::string, std::string> cases[] = {
      {"\n[contract]\nalignmnet = 8", "lab.toml:3: unknown key alignmnet in [contract]"},
      {"[contract]\nalignment = 12", "lab.toml:2: alignment must be a power of two"},
      {"[os]\nbudget = \"big\"", "lab.toml:2: budget must be an integer"},
      {"[[case]]\nwhen = [\"x\"]\nseverities.overlop = \"off\"",
       "lab.toml:3: unknown rule overlop"},
      {"[triggers]\nfree-null = \"maybe\"", "lab.toml:2: free-null must be"},
      {"[operations]\nfail-os = false", "lab.toml:2: unknown key fail-os in [operations]"},
      {"[build]\nsupport = [\"gone.c\"]", "lab.toml:2: gone.c: no such file"},
      {"when = [\"a + b\"]", "lab.toml:1: \"a + b\" is no condition"},
      {"[[part]]\nwhen = []", "lab.toml:1: each [[part]] needs a name"},
      {"name = \"a\"\nname", "lab.toml:2: "},
      {"\xEF\xBB\xBF[OS]\r\n\tMay_Borrow = False\r\n[Triggers]\r\nFree_Null = \"Never\"\r\n",
       "accepted"},
  };
  for (const auto& [text, start] : cases)
    BOOST_TEST(lab_file_error(text).substr(0, start.size()) == start);
}

BOOST_AUTO_TEST_CASE(a_later_layer_beats_the_dialects_of_an_earlier_one) {
  const Scratch scratch;
  Lab lab;
  lab.layers = {read_toml(scratch.write("base.toml", R"(
    [[dialect]]
    name = "new"
    contract = { alignment = 16, largest_request = { from = "LIMIT", otherwise = 5 } }
    [[case]]
    when = ["absent"]
    tier = "extra"
    os.budget = 1)")),
                read_toml(scratch.write("mine.toml", "contract.alignment = 32"))};
  const Settings settings = settle(lab, "new", "", {});
  const Specification demands = demands_of(settings, {{"LIMIT", 99}}, {"heapvet_realloc"});
  BOOST_TEST(demands.alignment == 32U);
  BOOST_TEST(demands.largest_request == 99U);
  BOOST_TEST(demands.os.budget == OsSpecification{}.budget);
  BOOST_TEST((demands.offers(Op::Realloc) && !demands.offers(Op::Calloc)));
  lab.layers.push_back(read_toml(scratch.write("fewer.toml", "operations.realloc = false")));
  BOOST_TEST(!demands_of(settle(lab, "new", "", {}), {}, {"heapvet_realloc"}).offers(Op::Realloc));
  BOOST_TEST(settings.tiers_not_attempted == std::vector{"extra"s});
  BOOST_TEST(demands_of(settings, {}, {}).largest_request == 5U);
}

BOOST_AUTO_TEST_CASE(rep_traces_are_read_with_their_quirks) {
  BOOST_TEST(
      course_trace_as_text("1\n2\n3\n0\na 0 24\n\nA\t1\nf -1\nr 900000 8\nr 0 0\nf 0\nf 1\n") ==
      "p0 = malloc 24\np1 = malloc 24\nfree NULL\np900000 = realloc NULL 8\n"
      "p0 = realloc p0 0\nfree NULL\nfree p1\n");
  BOOST_TEST(course_trace_as_text("1 2 2 0\na 0 1\na 0 2\nf 0") ==
             "p0_1 = malloc 1\np0 = malloc 2\nfree p0\n");
  BOOST_TEST(course_trace_as_text("1\n2\n3\n0\nf 7") ==
             "line 5: block 7 is freed before it is allocated");
  BOOST_TEST(course_trace_as_text("1\n2\n3\n0\na 0 x") == "line 5: `x` is not a size");
  BOOST_TEST(course_trace_as_text("1\n2\na 0 1") ==
             "line 3: a .rep trace starts with four integers");
}

BOOST_AUTO_TEST_CASE(a_freed_name_in_a_script_keeps_its_address) {
  const std::string replayed = "a = malloc 9\nfree a\nb = malloc 9\nfree-again a\n";
  BOOST_TEST(course_trace_as_text("a = Allocate 9\nfree a\nb=allocate 9\nfree a\n") == replayed);
  BOOST_TEST(course_trace_as_text("a = malloc 9\nfree a\nb = malloc 9\nfree a\n") == replayed);
  BOOST_TEST(course_trace_as_text("p[0] = allocate 8") ==
             "line 1: `p[0]` is not a name; use letters and digits");
  BOOST_TEST(course_trace_as_text("a = malloc 9\nfree a\n") == "neither");
  BOOST_TEST(course_trace_as_text("a = allocate 9\npush 1") ==
             "line 2: expected `NAME = allocate SIZE` or `free NAME`");
}

}  // namespace heapvet::test
