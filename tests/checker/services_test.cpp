// What the stand-ins for libc and the OS let a submission get away with.
#include <boost/test/unit_test.hpp>
#include <nlohmann/json.hpp>

#include "tests/support/command.hpp"

using namespace heapvet::test;

namespace {

/// The first finding, as "severity rule", of a malloc with this body that gives each block a page.
std::string first_finding_of(const std::string& body, const std::string& more = "",
                             const std::string& trace = "a = malloc 8\nfree a\n") {
  const Scratch scratch;
  const std::string source =
      "#include <pthread.h>\n#include <stddef.h>\n#include <sys/mman.h>\n"
      "enum { RW = PROT_READ | PROT_WRITE, ANON = MAP_PRIVATE | MAP_ANONYMOUS };\n"
      "static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;\n"
      "static char *map(size_t n, int access, long offset) {\n"
      "  char *p = mmap(NULL, n, access, ANON, -1, offset);\n"
      "  return p == MAP_FAILED ? NULL : p;\n}\n"
      "void free(void *p) { if (p) munmap(p, 4096); }\n"
      "void *malloc(size_t n) {" +
      body + "}\n" + more;
  const Ran ran = run_heapvet({"replay", scratch.write("t.trace", trace), "--on",
                               scratch.write("malloc.c", source), "--format", "json"});
  const auto report = nlohmann::json::parse(ran.out);
  BOOST_REQUIRE_MESSAGE(ran.status < 2, ran.out);
  if (report["findings"].empty()) return "";
  const nlohmann::json& first = report["findings"][0];
  return first["severity"].get<std::string>() + " " + first["rule"].get<std::string>();
}

}  // namespace

BOOST_AUTO_TEST_SUITE(services)

BOOST_AUTO_TEST_CASE(pages_mapped_without_access_are_unusable_until_opened) {
  BOOST_TEST(first_finding_of("return map(n, PROT_NONE, 0);") == "fault outside-heap");
  BOOST_TEST(first_finding_of("char *p = map(n, PROT_NONE, 0); mprotect(p, n, RW); return p;") ==
             "");
}

BOOST_AUTO_TEST_CASE(a_live_block_may_be_protected_only_within_a_call) {
  const auto after_protecting = [](const std::string& access) {
    return first_finding_of(
        "static char *last; if (last) { mprotect(last, 1, PROT_READ); mprotect(last, 1, " + access +
            "); } return last = map(n, RW, 0);",
        "", "a = malloc 8\nb = malloc 8\n");
  };
  BOOST_TEST(after_protecting("PROT_NONE") == "fault payload-changed");
  BOOST_TEST(after_protecting("RW") == "");
}

BOOST_AUTO_TEST_CASE(what_cannot_be_simulated_is_our_limit) {
  const Scratch scratch;
  const auto source = scratch.write(
      "malloc.c",
      "#include <sys/prctl.h>\nstatic char heap[99];\nvoid free(void *p) { *heap = 0; }\n"
      "void *malloc(unsigned long n) { return heap + prctl(PR_GET_DUMPABLE); }\n");
  const Ran ran = run_heapvet({"check", source});
  BOOST_TEST((ran.status == 2 && mentions(ran.out + ran.err, "a limit of heapvet")),
             ran.out << ran.err);
}

BOOST_AUTO_TEST_CASE(a_labs_adapter_can_close_a_page) {
  const Scratch scratch;
  const auto lab = scratch.write("lab.toml", R"toml(version = 1
extends = "libc"
adapter.malloc = "void* page = heapvet_os_map(4096); heapvet_os_protect(page, 4096, 0); return page;"
)toml");
  const auto source =
      scratch.write("malloc.c",
                    "char *last;\nvoid *malloc(unsigned long n) { return last + n; }\n"
                    "void free(void *p) { last = p; }\n");
  const Ran ran = run_heapvet(
      {"replay", scratch.write("t.trace", "a = malloc 8\n"), "--on", source, "--lab", lab});
  BOOST_TEST((ran.status == 1 && mentions(ran.out, "may not write")), ran.out << ran.err);
}

BOOST_AUTO_TEST_CASE(mmap_refuses_an_offset_inside_a_page) {
  BOOST_TEST(first_finding_of("return map(n, RW, 1);") == "fault needless-null");
}

BOOST_AUTO_TEST_CASE(unlocking_needs_the_lock) {
  const std::string unlock = "pthread_mutex_unlock(&lock); return map(n, RW, 0);";
  BOOST_TEST(first_finding_of(unlock) == "warning unheld-unlock");
  BOOST_TEST(first_finding_of("pthread_mutex_lock(&lock);" + unlock) == "");
}

BOOST_AUTO_TEST_CASE(a_calloc_that_tests_its_arguments_is_no_stub) {
  const auto with_calloc = [](const std::string& body) {
    return first_finding_of("return map(n, RW, 0);",
                            "void *calloc(size_t count, size_t n) {" + body + "}\n",
                            "a = calloc 1 8\n");
  };
  BOOST_TEST(with_calloc("if (n != 0 && count < 99 / n) return NULL; return malloc(count * n);") ==
             "fault needless-null");
  BOOST_TEST(with_calloc("static size_t asked; asked += count * n; return NULL;") == "");
}

BOOST_AUTO_TEST_SUITE_END()
