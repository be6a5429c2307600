// What a newcomer meets first: ci/setup, CMake's list of missing packages, the README's commands.

#include <boost/test/data/test_case.hpp>
#include <boost/test/unit_test.hpp>

#include "tests/support/command.hpp"

namespace heapvet::test {
namespace {

/// Runs ci/setup on a system that describes itself so. Every case here ends before any installing.
Ran set_up_on(const std::string& os_release, const std::string& setting = "CLANG=") {
  const Scratch scratch;
  return run({"env", "--unset=HEAPVET_ANY_RELEASE", setting,
              "HEAPVET_OS_RELEASE=" + scratch.write("os-release", os_release).string(),
              source_dir() / "ci/setup", "command"});
}

}  // namespace

BOOST_AUTO_TEST_SUITE(setup)

BOOST_AUTO_TEST_CASE(an_old_release_is_refused_with_the_reason) {
  const Ran ran = set_up_on("PRETTY_NAME=\"Ubuntu 22.04.4 LTS\"\nID=ubuntu\nVERSION_ID=\"22.04\"\n",
                            "HEAPVET_ANY_RELEASE=1");
  BOOST_TEST(ran.status == 2);
  BOOST_TEST(mentions(ran.err, "Ubuntu 22.04.4 LTS is not supported: it lacks packages"), ran.err);
  BOOST_TEST(mentions(ran.err, "Debian 12, Debian 13 and Ubuntu 24.04 are supported"));
}

BOOST_DATA_TEST_CASE(an_untested_system_is_refused,
                     boost::unit_test::data::make({"ID=fedora\nVERSION_ID=41\n", "ID=debian\n",
                                                   "ID=debian\nVERSION_ID=\"120\"\n"}),
                     fields) {
  const Ran ran = set_up_on(std::string("PRETTY_NAME=Other\n") + fields);
  BOOST_TEST(ran.status == 2);
  BOOST_TEST(mentions(ran.err, "Other is not supported: heapvet is not tested"), ran.err);
}

BOOST_AUTO_TEST_CASE(a_clang_that_is_too_old_is_refused) {
  const Ran ran = set_up_on("ID=debian\nVERSION_ID=\"12\"\n", "CLANG=14");
  BOOST_TEST(ran.status == 2);
  BOOST_TEST(mentions(ran.err, "must be a version from 15 on"), ran.err);
}

BOOST_AUTO_TEST_CASE(cmake_names_every_missing_package_at_once) {
  const Scratch scratch;
  const char* script = R"sh(
    source "$1/ci/night/compilers.sh" "$2"
    cmake -G Ninja -S "$1" -B "$3" \
      -DCMAKE_DISABLE_FIND_PACKAGE_Boost=ON -DCMAKE_DISABLE_FIND_PACKAGE_tomlplusplus=ON)sh";
  const Ran ran = run({"bash", "-c", script, "bash", source_dir(), build_dir(), scratch.path()});
  BOOST_TEST(ran.status != 0);
  for (const char* package : {"libboost-dev", "libboost-test-dev", "libtomlplusplus-dev"}) {
    BOOST_TEST(mentions(ran.err, package), package << " is not in:\n" << ran.err);
  }
  BOOST_TEST(!mentions(ran.err, "libfmt-dev"));
}

BOOST_AUTO_TEST_CASE(the_nightly_guard_finds_the_commands_in_the_readme) {
  const Ran ran = run({source_dir() / "ci/night/try-readme", "--list"});
  BOOST_TEST(ran.out.starts_with("ci/demo"), ran.out);
  BOOST_TEST(mentions(ran.out, "\nci/test"));
  BOOST_TEST(mentions(ran.out, "\nbuild/bin/heapvet check "));
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace heapvet::test
