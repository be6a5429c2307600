#include "harness/search/same_bug.hpp"

#include <boost/test/unit_test.hpp>

#include "invariants/contract/rules.hpp"
#include "invariants/model/placement/rules.hpp"

namespace heapvet::test {
namespace {

CoveredProblem covering(const Rule& rule, std::size_t calls, BasicBlocks blocks) {
  return {{{std::vector<Call>(calls)}, {{&rule}, rule.severity}}, std::move(blocks)};
}

}  // namespace

BOOST_AUTO_TEST_SUITE(same_bug)

BOOST_AUTO_TEST_CASE(a_vague_failure_is_a_symptom_only_if_it_runs_the_code_of_its_cause) {
  const CoveredProblem corruption = covering(contract::kLiveWrite, 2, {1, 2});
  BOOST_TEST(is_symptom(covering(kWrongNull, 6, {1, 2, 3}), {corruption}));
  BOOST_TEST(!is_symptom(covering(kWrongNull, 6, {1, 3}), {corruption}));
  BOOST_TEST(!is_symptom(covering(contract::kCallocDirty, 6, {1, 2, 3}), {corruption}));
}

BOOST_AUTO_TEST_CASE(of_two_vague_failures_the_shorter_is_told) {
  const std::vector both = {covering(kWrongNull, 3, {1}), covering(kNeedlessGrowth, 2, {2})};
  BOOST_TEST(is_symptom(both[0], both));
  BOOST_TEST(!is_symptom(both[1], both));
}

BOOST_AUTO_TEST_CASE(two_traces_show_two_bugs_unless_they_share_the_suspect_block) {
  BlockOdds odds;
  for (int trace = 0; trace < 100; ++trace) odds.count({1, 2}, false);
  for (int trace = 0; trace < 20; ++trace) odds.count({1, 2, 7}, true);
  BOOST_TEST(odds.suggests_two_bugs({1, 7}, {1, 2}));
  BOOST_TEST(!odds.suggests_two_bugs({1, 7}, {1, 2, 7}));
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace heapvet::test
