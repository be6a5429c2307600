// What heapvet says at the edges of what it can do.

#include <boost/test/unit_test.hpp>

#include "tests/support/command.hpp"

namespace heapvet::test {
namespace {

/// A correct allocator that first runs `extra` on each malloc.
std::string mapping_allocator(const std::string& extra) {
  return "#include <assert.h>\n#include <errno.h>\n#include <pthread.h>\n#include "
         "<semaphore.h>\n#include <stddef.h>\n#include <sys/mman.h>\n"
         "void* malloc(size_t n) {\n" +
         extra +
         "\n"
         "  size_t* p = n >> 40 ? MAP_FAILED : mmap(0, n + 16, 3, MAP_PRIVATE | MAP_ANONYMOUS, -1, "
         "0);\n"
         "  return p == MAP_FAILED ? 0 : (*p = n + 16, p + 2);\n}\n"
         "void free(void* p) { if (p) munmap((size_t*)p - 2, ((size_t*)p)[-2]); }\n";
}

std::string all_said(const std::vector<std::string>& arguments) {
  const Ran ran = run_heapvet(arguments);
  return ran.out + ran.err;
}

}  // namespace

BOOST_FIXTURE_TEST_SUITE(limits, Scratch)

BOOST_AUTO_TEST_CASE(the_try_and_timed_forms_of_locks_agree_with_the_plain_ones) {
  const auto file = write("malloc.c", mapping_allocator(R"(
    static pthread_mutex_t m; static pthread_rwlock_t l; sem_t s; struct timespec t = {0};
    assert(!pthread_mutex_timedlock(&m, &t) && pthread_mutex_timedlock(&m, &t) == ETIMEDOUT);
    assert(!pthread_mutex_unlock(&m));
    assert(!pthread_rwlock_tryrdlock(&l) && pthread_rwlock_trywrlock(&l) == EBUSY);
    assert(pthread_rwlock_timedwrlock(&l, &t) == ETIMEDOUT && !pthread_rwlock_unlock(&l));
    assert(!pthread_rwlock_trywrlock(&l) && pthread_rwlock_tryrdlock(&l) == EBUSY);
    assert(pthread_rwlock_timedrdlock(&l, &t) == EDEADLK && !pthread_rwlock_unlock(&l));
    assert(!sem_init(&s, 0, 1) && !sem_trywait(&s) && sem_trywait(&s) && errno == EAGAIN);
    assert(sem_timedwait(&s, &t) && errno == ETIMEDOUT);)"));
  const Ran ran = run_heapvet({"check", file, "--budget", "2000"});
  BOOST_TEST(ran.status == 0, ran.out);
}

BOOST_AUTO_TEST_CASE(a_pass_after_very_few_calls_says_so) {
  const auto file =
      write("malloc.c", mapping_allocator("for (volatile int i = 0; i < 40000; ++i) {}"));
  const std::string said = all_said({"check", file, "--budget", "100000"});
  BOOST_TEST((mentions(said, "PASSED") && mentions(said, "so many steps")), said);
}

BOOST_AUTO_TEST_CASE(an_unknown_dialect_is_the_labs_limit) {
  const auto file =
      write("mm.c",
            "int mm_init(int a, int b) { return a + b; }\nchar heap[8];\nvoid* mm_malloc(unsigned "
            "long n) { return heap + n; }\nvoid mm_free(void* p) { heap[0] = !p; }\n");
  const std::string said = all_said({"check", file, "--format", "json"});
  BOOST_TEST(mentions(said, "compiles, but is no dialect that lab csapp knows"), said);
}

BOOST_AUTO_TEST_CASE(a_very_deep_key_is_refused) {
  std::string key;
  for (int depth = 0; depth < 50'000; ++depth) key += "a.";
  const auto lab = write("lab.toml", "version = 1\n" + key + "a = 1\n");
  const Ran ran = run_heapvet({"check", write("malloc.c", mapping_allocator("")), "--lab", lab});
  BOOST_TEST((ran.status == 2 && mentions(ran.out, "lab.toml:2")), ran.out);
}

BOOST_AUTO_TEST_CASE(a_replay_says_when_it_guessed_that_a_file_is_fuzzer_bytes) {
  const auto file = write("photo.png", std::string("\x89PNG\0\x10\0\x20\x01\x01", 10));
  BOOST_TEST(mentions(all_said({"replay", file, "--on", "tlsf", "--format", "json"}),
                      "read as a fuzzer's input"));
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace heapvet::test
