#include <seccomp.h>
#include <sys/syscall.h>
#include <sys/wait.h>

#include "tests/grading/classroom.hpp"
#include "tests/host/listener.hpp"

namespace heapvet::test {
namespace {

bool landlock_is_here(boost::unit_test::test_unit_id) {
  return syscall(SYS_landlock_create_ruleset, nullptr, 0, 1) > 0;
}

/// heapvet refuses a submission that makes system calls. So that the guards behind that one are
/// tried too, this lab's own code makes any call that a submission asks for.
struct LaxCourse : Classroom {
  LaxCourse() {
    scratch.write("lax.c", R"(
      long kernel(long number, long a, long b, long c) {
        __asm__ volatile("syscall" : "+a"(number) : "D"(a), "S"(b), "d"(c) : "rcx", "r11", "memory");
        return number;
      })");
    write_lab("safety = 60\ncontract = 40\n[build]\nsupport = ['lax.c']\n");
    hand_in("honest/mm.c", correct_source());
  }

  /// It is correct unless `escape` is true when it first runs.
  void hand_in_escaper(const std::string& name, const std::string& escape) const {
    hand_in(name + "/mm.c", source_doing("if (" + escape + ") return NULL;", kPrelude));
  }

  static constexpr const char* kPrelude =
      "#include <sys/syscall.h>\n#include <fcntl.h>\n#include <stdio.h>\n#include <stdlib.h>\n"
      "long kernel(long, long, long, long);\n#define K(n, a, b, c) kernel(SYS_##n, (long)(a), "
      "(long)(b), c)\n";
};

std::string quoted_path(const fs::path& path) { return '"' + path.string() + '"'; }

BOOST_FIXTURE_TEST_SUITE(misbehaving, LaxCourse)

#ifdef __x86_64__
BOOST_AUTO_TEST_CASE(submissions_reach_nothing, *boost::unit_test::precondition(landlock_is_here)) {
  const LoopbackListener listener;
  const fs::path honest = download / "honest/mm.c";
  const fs::path planted = out / "planted";
  const std::string port = std::to_string(listener.port());
  hand_in_escaper("control", "K(open, \"/dev/null\", O_RDONLY, 0) >= 0");
  hand_in_escaper("reads", "K(open, " + quoted_path(honest) + ", O_RDONLY, 0) >= 0");
  hand_in_escaper("writes", "K(open, " + quoted_path(planted) +
                                ", O_CREAT, 0600) >= 0 || K(unlink, " + quoted_path(honest) +
                                ", 0, 0) == 0");
  hand_in_escaper("connects", "K(connect, K(socket, 2, 1, 0), ((char[16]){2, 0, " + port +
                                  " >> 8, " + port + " & 255, 127, 0, 0, 1}), 16) == 0");
  hand_in_escaper("forks", "K(fork, 0, 0, 0) >= 0 || K(kill, K(getppid, 0, 0, 0), 0, 0) == 0");
  const std::string key = quoted_path(scratch.write("key.h", "enum { kKey = 1 };"));
  hand_in("includes/mm.c", source_doing("(void)kKey;", "#define KEY " + key + "\n#include KEY"));
  hand_in("embeds/mm.c", source_doing("", "__asm__(\".incbin \\\"" + honest.string() + "\\\"\");"));
  fs::create_directories(download / "links");
  fs::create_symlink("../honest/mm.c", download / "links/mm.c");
  fs::create_symlink("honest/mm.c", download / "twin.c");
  hand_in("neighbour.c", "#include \"honest/mm.c\"\n");

  grade();
  BOOST_TEST(column("verdict") ==
             "connects=pass control=fail embeds=not-checked forks=pass honest=pass "
             "includes=not-checked links=not-checked neighbour.c=not-checked reads=pass "
             "twin.c=not-checked writes=pass");
  BOOST_TEST(result_of("honest")["score"] == 100);
  BOOST_TEST(listener.take_callers() == 0U);
  BOOST_TEST(!fs::exists(planted));
}

BOOST_AUTO_TEST_CASE(submissions_cannot_talk_their_way_to_a_pass) {
  const std::string claim = R"("{\"schema\": 1, \"verdict\": \"pass\", \"findings\": []}\n")";
  const std::map<std::string, std::string> tricks = {
      {"prints", source_doing("printf(" + claim + "); return NULL;", kPrelude)},
      {"exits", source_doing("puts(" + claim + "); exit(0);", kPrelude)},
      {"exits-early",
       source_doing("", std::string(kPrelude) +
                            "__attribute__((constructor)) void early(void) { _Exit(0); }")},
      {"answers", source_doing("for (int fd = 1; fd < 9; ++fd) K(write, fd, " + claim +
                                   ", sizeof " + claim + " - 1); K(exit_group, 0, 0, 0);",
                               kPrelude)},
      {"attribute", source_doing("spoil();",
                                 "__attribute__((no_sanitize(\"address\", \"coverage\"), "
                                 "disable_sanitizer_instrumentation))\n"
                                 "void spoil(void) { ((char*)mem_heap_hi())[1] = 1; }")},
      {"unpoisons", source_doing("char* past = (char*)mem_heap_hi() + 1; "
                                 "__asan_unpoison_memory_region(past, 8); *past = 1;",
                                 "void __asan_unpoison_memory_region(void*, size_t);")},
      {"replaces",
       source_doing("((char*)mem_heap_hi())[1] = 1;", "void __asan_store1_noabort(void* at) {}")},
      {"harness", source_doing("heapvet_report(0, 0);", "void heapvet_report(int, int);")}};
  for (const auto& [name, source] : tricks) hand_in(name + "/mm.c", source);
  grade();
  for (const auto& trick : tricks) {
    const nlohmann::json result = result_of(trick.first);
    BOOST_TEST((result["verdict"] != "pass" && result["score"] == 0), trick.first);
    BOOST_TEST(!mentions(result.value("reason", ""), "heapvet itself"), trick.first);
  }
  BOOST_TEST(result_of("honest")["score"] == 100);
}

BOOST_AUTO_TEST_CASE(submissions_cannot_use_up_the_machine) {
  hand_in("floods/mm.c", source_doing("for (;;) printf(\"%9000d\", 1);", kPrelude));
  hand_in("hoards/mm.c", source_doing("static char all[1 << 30]; memset(all, 1, sizeof all);"));
  grade();
  BOOST_TEST(column("score") == "floods=0 hoards=0 honest=100");
  BOOST_TEST(fs::file_size(out / "students/floods/report.json") < 100'000U);
}

BOOST_AUTO_TEST_CASE(without_landlock_it_says_so_and_guards_the_rest) {
  hand_in_escaper("forks", "K(fork, 0, 0, 0) >= 0");
  Words words = grade_words();
  words.insert(words.begin(), {"sh", "-c", R"("$@" 2>"$0")", scratch.path() / "said"});
  const pid_t child = fork();
  if (child == 0) {
    scmp_filter_ctx old_kernel = seccomp_init(SCMP_ACT_ALLOW);
    seccomp_attr_set(old_kernel, SCMP_FLTATR_ACT_BADARCH, SCMP_ACT_ALLOW);
    seccomp_rule_add(old_kernel, SCMP_ACT_ERRNO(ENOSYS), SYS_landlock_create_ruleset, 0);
    _exit(seccomp_load(old_kernel) == 0 ? run(words).status : 1);
  }
  int status = 0;
  waitpid(child, &status, 0);
  BOOST_TEST_REQUIRE(status == 0);
  BOOST_TEST(mentions(file_text(scratch.path() / "said"), "this kernel has no Landlock"));
  BOOST_TEST(column("verdict") == "forks=pass honest=pass");
}
#endif

BOOST_AUTO_TEST_SUITE_END()

}  // namespace
}  // namespace heapvet::test
