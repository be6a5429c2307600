// The other half of each rule's test: no sound heap may break it.

#include <boost/test/unit_test.hpp>

#include "tests/support/command.hpp"

namespace heapvet::test {

BOOST_AUTO_TEST_CASE(every_variant_passes_a_strict_check) {
  for (const char* name : {
#define HEAPVET_VARIANT(name, describe) name,
#include "allocators/subjects/list.inc"
#undef HEAPVET_VARIANT
       }) {
    const Ran ran = run_heapvet({"check", name, "--strict", "--budget", "60000"});
    BOOST_TEST(ran.status == 0, ran.out << ran.err);
  }
}

}  // namespace heapvet::test
