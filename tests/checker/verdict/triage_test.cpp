#include "checker/triage/triage.hpp"

#include <boost/test/unit_test.hpp>

#include "harness/trace/text.hpp"
#include "invariants/contract/rules.hpp"
#include "invariants/model/placement/rules.hpp"

namespace heapvet::test {
namespace {

using namespace contract;

Problem problem_of(const Rule& rule, std::string_view trace, Severity severity = Severity::Fault) {
  return {parse_trace(trace), {{&rule}, severity}};
}

std::string rules_kept(std::vector<Problem> problems, const Specification& specification = {}) {
  std::string names;
  for (const Problem& problem : one_for_each_mistake(std::move(problems), specification)) {
    names.append(names.empty() ? "" : " ").append(problem.finding.violation.rule->name);
  }
  return names;
}

ReportedFinding finding_in(const char* function, Severity severity = Severity::Fault) {
  return {.rule = &kOverlap, .severity = severity, .location = Location{"heap.c", 1, function}};
}

}  // namespace

BOOST_AUTO_TEST_CASE(the_damage_of_one_bad_free_is_told_once_by_its_shortest_trace) {
  const char* const twice = "a = malloc 8\nfree a\nfree-again a\n";
  const char* const longer = "b = malloc 8\na = malloc 8\nfree a\nfree-again a\n";
  BOOST_TEST(rules_kept({problem_of(kCrash, longer), problem_of(kLiveWrite, twice),
                         problem_of(kOverlap, "a = malloc 8\n"),
                         problem_of(kHang, "free-foreign\n")}) == "hang overlap");
  BOOST_TEST(rules_kept({problem_of(kCrash, longer),
                         problem_of(kBadFreeAccepted, twice, Severity::Deviation)}) == "crash");
}

BOOST_AUTO_TEST_CASE(kinds_of_growth_are_one_mistake_only_to_a_judge_outside_the_heap) {
  const std::vector<Problem> both = {problem_of(kMissedMerge, ""), problem_of(kWrongSplit, "")};
  BOOST_TEST(rules_kept(both) == "missed-merge wrong-split");
  BOOST_TEST(rules_kept(both, {.models = {{"free-stretches"}}}) == "missed-merge");
}

BOOST_AUTO_TEST_CASE(parts_that_share_the_guilty_function_share_the_finding) {
  Report report;
  file_finding(report, 0, finding_in("split"));
  file_finding(report, 1, finding_in("split"));
  file_finding(report, 2, finding_in("merge"));
  BOOST_TEST_REQUIRE(report.findings.size() == 2U);
  BOOST_TEST((report.findings[0].other_parts == std::set<std::size_t>{1}));
  BOOST_TEST(report.findings[1].part == 2U);
  BOOST_TEST(report.has_fault_in(1));
  BOOST_TEST(!report.has_fault_in(3));
}

BOOST_AUTO_TEST_CASE(a_warning_fails_only_a_strict_check) {
  Report report = {.findings = {finding_in("split", Severity::Warning)}};
  report.conclude();
  BOOST_TEST((report.verdict == Verdict::Pass));
  report.strict = true;
  report.conclude();
  BOOST_TEST((report.verdict == Verdict::Fail));
}

BOOST_AUTO_TEST_CASE(the_gravest_findings_come_first_and_equals_keep_their_order) {
  Report report = {.findings = {finding_in("w", Severity::Warning), finding_in("1"),
                                finding_in("d", Severity::Deviation), finding_in("2")}};
  report.conclude();
  std::string order;
  for (const ReportedFinding& finding : report.findings) order += finding.location->function;
  BOOST_TEST(order == "12dw");
}

}  // namespace heapvet::test
