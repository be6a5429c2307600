// Programs written against a release's installation build and run against this one.
#include <boost/test/unit_test.hpp>

#include "release.hpp"

namespace heapvet::test::released {
namespace {

void require_success(const Words& command) {
  const Ran ran = run(command);
  BOOST_TEST_REQUIRE(ran.status == 0, joined(command) << '\n' << ran.out << ran.err);
}

const fs::path& installation() {
  static const Scratch prefix;
  if (fs::is_empty(prefix.path())) {
    require_success({CMAKE_PROGRAM, "--install", build_dir(), "--prefix", prefix.path()});
  }
  return prefix.path();
}

/// Gives the build folder of the release's clients.
fs::path build_clients(const Release& release, const Words& targets) {
  fs::path build = release.folder() / "clients-build";
  if (!fs::exists(build / "CTestTestfile.cmake")) {
    require_success({CMAKE_PROGRAM, "-G", CLIENT_GENERATOR, "-C", CLIENT_TOOLCHAIN, "-S",
                     release.folder() / "clients", "-B", build,
                     "-Dheapvet_ROOT=" + installation().string()});
  }
  for (const std::string& target : targets) {
    require_success({CMAKE_PROGRAM, "--build", build, "--parallel", "1", "--target", target});
  }
  return build;
}

void run_client_test(const fs::path& build, const std::string& name) {
  require_success({CTEST_PROGRAM, "--test-dir", build, "--output-on-failure", "--no-tests=error",
                   "-R", "^" + name + "$"});
}

}  // namespace

BOOST_AUTO_TEST_SUITE(clients)

BOOST_AUTO_TEST_CASE(the_installation_has_its_files_and_a_working_command) {
  for (const Release& release : releases()) {
    for (const Words& row : release.table("installed-files.txt")) {
      BOOST_TEST(fs::exists(installation() / row[0]), row[0] << " is not installed");
    }
    run_client_test(build_clients(release, {}), "installed_command");
  }
}

BOOST_AUTO_TEST_CASE(every_installed_name_compiles_and_links) {
  for (const Release& release : releases()) build_clients(release, {"every_use"});
}

BOOST_AUTO_TEST_CASE(a_harness_of_ones_own_works) {
  for (const Release& release : releases()) {
    require_success({build_clients(release, {"own_harness"}) / "harness/own_harness"});
  }
}

BOOST_AUTO_TEST_CASE(an_adapter_passes_its_tests_and_fails_them_with_a_bug) {
  for (const Release& release : releases()) {
    const fs::path build = build_clients(release, {"fuzz_slots", "properties_slots"});
    for (const std::string test : {"slots_fuzz", "slots_corpus", "slots_properties"}) {
      run_client_test(build, test);
      const Ran faulty = run({"env", "SLOTS_FORGET=1", "ASAN_OPTIONS=symbolize=0", CTEST_PROGRAM,
                              "--test-dir", build, "--output-on-failure", "-R", test});
      BOOST_TEST(faulty.status != 0, test << " passes with the bug");
      BOOST_TEST(mentions(faulty.out, "heapvet-trace "), test << " prints no trace\n"
                                                              << faulty.out);
    }
  }
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace heapvet::test::released
