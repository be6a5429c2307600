// One Boost test suite for each described subject.

#include <boost/test/unit_test.hpp>
#include <cstdlib>

#include "props/property.hpp"

namespace heapvet {
namespace {

/// Seeded and quick, unless RC_PARAMS says otherwise: of two equal keys, the later counts.
void set_default_parameters() {
  const char* given = std::getenv("RC_PARAMS");
  const std::string defaults = "seed=1 max_success=40 max_size=150 ";
  // NOLINTNEXTLINE(concurrency-mt-unsafe): there is one thread.
  setenv("RC_PARAMS", (defaults + (given == nullptr ? "" : given)).c_str(), 1);
}

bool add_property_suites() {
  for (const Description& description : described_subjects()) {
    boost::unit_test::test_suite* suite = BOOST_TEST_SUITE(description.name);
    const auto add = [&](const char* name, Mix mix) {
      suite->add(BOOST_TEST_CASE_NAME([=] { check_property(description, mix); }, name));
    };
    add("ordinary_calls_break_no_rule", Mix::Ordinary);
    add("a_crowded_heap_breaks_no_rule", Mix::Crowded);
    add("unusual_calls_break_no_rule", Mix::Unusual);
    boost::unit_test::framework::master_test_suite().add(suite);
  }
  return true;
}

}  // namespace
}  // namespace heapvet

int main(int argc, char** argv) {
  heapvet::set_default_parameters();
  // A crash is for the sanitizer to explain.
  // NOLINTNEXTLINE(concurrency-mt-unsafe): there is one thread.
  setenv("BOOST_TEST_CATCH_SYSTEM_ERRORS", "no", 0);
  return boost::unit_test::unit_test_main(heapvet::add_property_suites, argc, argv);
}
