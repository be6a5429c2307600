#include <fcntl.h>
#include <sys/stat.h>

#include <atomic>
#include <boost/test/unit_test.hpp>
#include <csignal>
#include <thread>

#include "base/error.hpp"
#include "host/sandbox/file_rules.hpp"
#include "tests/host/listener.hpp"
#include "tests/support/command.hpp"

namespace heapvet {
namespace {

using End = ProcessResult::End;
using boost::unit_test::precondition;

bool kernel_has_landlock(boost::unit_test::test_unit_id) { return has_landlock(); }
bool started_as_root(boost::unit_test::test_unit_id) { return geteuid() == 0; }

/// A folder of its own, one that it may read, and a file that anybody might use but it may not.
struct ProbeBench {
  test::Scratch scratch;
  fs::path own = scratch.write("own/note", "").parent_path();
  fs::path given = scratch.write("given/header.h", "int given;");
  fs::path secret = scratch.write("other/secret.h", "int secret;");

  ProbeBench() {
    fs::permissions(secret, fs::perms::all);
    fs::permissions(secret.parent_path(), fs::perms::all);
  }

  ProcessRequest probe(const std::string& action, const std::string& argument = "") const {
    return {.arguments = {test::build_dir() / "tests/bin/sandbox_probe", action, argument},
            .folder = own,
            .confinement = Confinement{{given.parent_path()}, {own}},
            .cpu_seconds = 10,
            .memory_bytes = 64U << 20U};
  }

  /// The same must work unconfined, or the refusal would show nothing.
  void expect_refused(const std::string& action, const std::string& argument = "") const {
    ProcessRequest request = probe(action, argument);
    const ProcessResult confined = run_process(request);
    BOOST_TEST((confined.end == End::Exited && confined.status == 1), action << " " << argument);
    request.confinement.reset();
    BOOST_TEST(run_process(request).ok(), action << " fails even unconfined");
  }

  ProcessResult compile(const std::string& source) const {
    scratch.write("own/code.c", source);
    ProcessRequest request = probe("");
    request.arguments = {HEAPVET_C_COMPILER, "-c", "code.c"};
    request.confinement->may_spawn = true;
    request.memory_bytes = 512U << 20U;
    return run_process(request);
  }
};

BOOST_FIXTURE_TEST_SUITE(confined_process, ProbeBench)

BOOST_AUTO_TEST_CASE(can_do_what_the_driver_needs) {
  BOOST_TEST(run_process(probe("read", given)).ok());
  BOOST_TEST(run_process(probe("write", own / "journal")).ok());
  BOOST_TEST(run_process(probe("thread")).ok());
  BOOST_TEST(run_process(probe("reserve")).ok());
  BOOST_TEST(run_process(probe("abort")).status == SIGABRT);
  ProcessRequest echo = probe("echo");
  echo.input = std::string(300'000, 'x');
  BOOST_TEST((run_process(echo).out == echo.input));

  struct stat written = {};
  stat((own / "journal").c_str(), &written);
  BOOST_TEST(written.st_uid == geteuid());
}

BOOST_AUTO_TEST_CASE(reaches_no_other_file, *precondition(kernel_has_landlock)) {
  expect_refused("read", secret);
  expect_refused("read", secret.parent_path());
  expect_refused("read", "/proc/" + std::to_string(getpid()) + "/environ");
  expect_refused("write", given);
  expect_refused("write", secret.parent_path() / "new");
  expect_refused("empty", given);
  expect_refused("chmod", secret);
  expect_refused("link", secret);
  expect_refused("read", own / "link");
  expect_refused("remove", secret);
}

BOOST_AUTO_TEST_CASE(compiler_reaches_no_other_file, *precondition(kernel_has_landlock)) {
  for (const std::string form : {"#include \"@\"\n", "__asm__(\".incbin \\\"@\\\"\");\n"}) {
    const auto naming = [&](const fs::path& file) {
      return "#include <stdio.h>\n" + std::string(form).replace(form.find('@'), 1, file);
    };
    BOOST_TEST(compile(naming(given)).ok(), form);
    BOOST_TEST(!compile(naming(secret)).ok(), form);
  }
}

BOOST_AUTO_TEST_CASE(has_no_network) {
  const test::LoopbackListener listener;
  expect_refused("connect", std::to_string(listener.port()));
  BOOST_TEST(listener.take_callers() == 1U);
}

BOOST_AUTO_TEST_CASE(starts_and_signals_no_process) {
  expect_refused("fork");
  expect_refused("exec", probe("").arguments[0]);
  expect_refused("signal", std::to_string(getpid()));
}

BOOST_AUTO_TEST_CASE(inherits_no_secret) {
  // NOLINTNEXTLINE(concurrency-mt-unsafe): there is one thread.
  setenv("COURSE_TOKEN", "secret", 1);
  expect_refused("getenv", "COURSE_TOKEN");
  const Descriptor left_open(open(secret.c_str(), O_RDONLY));
  BOOST_TEST(!run_process(probe("inherited", std::to_string(left_open.get()))).ok());
  BOOST_TEST(run_process(probe("inherited", "1")).ok());
}

BOOST_AUTO_TEST_CASE(is_not_root, *precondition(started_as_root)) { expect_refused("be-root"); }

BOOST_AUTO_TEST_CASE(has_bounded_memory) {
  BOOST_TEST((run_process(probe("hoard")).end == End::OutOfMemory));
  BOOST_TEST((run_process(probe("hoard-in-thread")).end == End::OutOfMemory));
  expect_refused("share");
}

BOOST_AUTO_TEST_CASE(answers_for_the_memory_of_its_children) {
  ProcessRequest request = probe("hoard");
  const std::string program = request.arguments[0];
  request.arguments = {"sh", "-c", "\"$0\" hoard; exit", program};
  request.confinement->readable.emplace_back(program);
  request.confinement->may_spawn = true;
  BOOST_TEST((run_process(request).end == End::OutOfMemory));
}

BOOST_AUTO_TEST_CASE(has_bounded_time) {
  for (const char* action : {"loop", "sleep"}) {
    ProcessRequest request = probe(action);
    request.cpu_seconds = 0.1;
    BOOST_TEST((run_process(request).end == End::OutOfTime), action);
  }
}

BOOST_AUTO_TEST_CASE(has_bounded_disk) {
  for (const char* action : {"one-big-file", "many-files"}) {
    BOOST_TEST(run_process(probe(action)).status == SIGXFSZ, action);
    fs::remove(own / "filler-0");
  }
}

BOOST_AUTO_TEST_CASE(has_bounded_output) {
  ProcessRequest request = probe("flood");
  request.output_bytes = 1000;
  const ProcessResult result = run_process(request);
  BOOST_TEST(result.ok());
  BOOST_TEST(result.out.size() == 1000U);
  BOOST_TEST((result.out.starts_with("start\n") && result.out.ends_with("end\n")));
}

BOOST_AUTO_TEST_CASE(stops_when_told) {
  ProcessRequest request = probe("sleep");
  request.tick = [] { return false; };
  BOOST_TEST((run_process(request).end == End::Stopped));
}

BOOST_AUTO_TEST_CASE(can_be_started_from_several_threads) {
  std::atomic<int> answered = 0;
  const auto ask = [&](int thread) {
    for (int round = 0; round < 10; ++round) {
      ProcessRequest request = probe("echo");
      request.input = std::to_string(thread * 100 + round);
      if (run_process(request).out == request.input) ++answered;
    }
  };
  std::vector<std::thread> threads(4);
  for (int number = 0; number < 4; ++number) threads[number] = std::thread(ask, number);
  for (std::thread& thread : threads) thread.join();
  BOOST_TEST(answered == 40);
}

BOOST_AUTO_TEST_CASE(that_cannot_start_is_the_users_error) {
  BOOST_CHECK_THROW(run_process({.arguments = {"no-such-program-anywhere"}}), UserError);
  ProcessRequest request = probe("nothing");
  request.folder = own / "missing";
  BOOST_CHECK_THROW(run_process(request), UserError);
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace
}  // namespace heapvet
