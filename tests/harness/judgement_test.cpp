// Does a violation count, and are two findings one bug? Neither question needs a subject.

#include <boost/test/unit_test.hpp>

#include "harness/run/severity.hpp"
#include "harness/search/same_bug.hpp"
#include "harness/trace/text.hpp"
#include "invariants/contract/rules.hpp"
#include "invariants/model/placement/rules.hpp"

using namespace heapvet;

namespace {

Stances stances_with(Stance os_refusal) {
  return Stances({.stances = {{Trigger::HugeSize, Stance::Optional},
                              {Trigger::FreeNull, Stance::Optional},
                              {Trigger::ZeroSize, Stance::Required},
                              {Trigger::OsRefusal, os_refusal}}});
}

std::string_view excuse_for(std::optional<Trigger> before, const Circumstances& call,
                            Stance os_refusal = Stance::Optional) {
  const auto after = excuse_after(before, stances_with(os_refusal), call);
  return after ? name_of(*after) : "";
}

Finding finding_of(const Rule& rule, std::size_t call = 0) {
  return {.violation = {&rule}, .severity = rule.severity, .call = call};
}

/// Whether the second corruption is reported beside the first.
bool is_told_apart(std::string_view first, std::string_view second) {
  const Stances stances = stances_with(Stance::Optional);
  const Problem one{parse_trace(first), finding_of(contract::kOverlap)};
  const Problem other{parse_trace(second), finding_of(contract::kCrash)};
  const std::map<Cause, Problem> kept = {{cause_of(one, stances), one},
                                         {cause_of(other, stances), other}};
  return kept.size() == 2 && !is_repeat(cause_of(other, stances), kept, stances);
}

}  // namespace

BOOST_AUTO_TEST_SUITE(excuses)

BOOST_AUTO_TEST_CASE(are_the_latest_edge_case_that_the_lab_does_not_demand) {
  BOOST_TEST(excuse_for({}, {}) == "");
  BOOST_TEST(excuse_for({}, {.trigger = Trigger::ZeroSize}) == "");
  BOOST_TEST(excuse_for(Trigger::HugeSize, {.trigger = Trigger::ZeroSize}) == "huge-size");
  BOOST_TEST(excuse_for(Trigger::HugeSize, {.trigger = Trigger::FreeNull}) == "free-null");
}

BOOST_AUTO_TEST_CASE(include_a_refusal_unless_the_lab_demands_that_it_be_handled) {
  BOOST_TEST(excuse_for({}, {.os_refused = true}) == "os-refusal");
  BOOST_TEST(excuse_for({}, {.os_refused = true}, Stance::Never) == "os-refusal");
  BOOST_TEST(excuse_for({}, {.os_refused = true}, Stance::Required) == "");
}

BOOST_AUTO_TEST_CASE(stay_with_a_huge_request_that_was_bound_to_be_refused) {
  Circumstances call{.trigger = Trigger::HugeSize, .os_refused = true, .huge_request = true};
  BOOST_TEST(excuse_for({}, call) == "huge-size");
  call.refusal_injected = true;
  BOOST_TEST(excuse_for({}, call) == "os-refusal");
}

BOOST_AUTO_TEST_CASE(make_a_warning_of_any_rule_that_is_on) {
  BOOST_TEST(name_of(severity_given({}, Severity::Deviation)) == "deviation");
  BOOST_TEST(name_of(severity_given(Trigger::HugeSize, Severity::Fault)) == "warning");
  BOOST_TEST(name_of(severity_given(Trigger::HugeSize, Severity::Off)) == "off");
}

BOOST_AUTO_TEST_SUITE_END()

BOOST_AUTO_TEST_SUITE(one_bug)

BOOST_AUTO_TEST_CASE(is_found_again_only_under_its_rule_and_as_gravely) {
  std::vector<Finding> findings = {finding_of(contract::kCrash), finding_of(contract::kOverlap)};
  BOOST_TEST(find_like(findings, finding_of(contract::kOverlap)) == &findings[1]);
  findings[1].severity = Severity::Warning;
  BOOST_TEST(find_like(findings, finding_of(contract::kOverlap)) == nullptr);
}

BOOST_AUTO_TEST_CASE(explains_later_complaints_about_the_layout_but_not_about_the_contract) {
  const std::vector<Finding> findings = {finding_of(kWrongSplit, 1), finding_of(kMissedMerge, 2),
                                         finding_of(contract::kMisaligned, 3)};
  BOOST_TEST(!is_echo(findings[0], findings));
  BOOST_TEST(is_echo(findings[1], findings));
  BOOST_TEST(!is_echo(findings[2], findings));
}

BOOST_AUTO_TEST_CASE(covers_other_corruptions_unless_they_strike_quickly_at_another_operation) {
  constexpr std::string_view kPlain = "a = malloc 8\nfree a\nb = malloc 8";
  BOOST_TEST(!is_told_apart(kPlain, "a = malloc 99"));
  BOOST_TEST(!is_told_apart(kPlain, "a = calloc 1 8\nfree a\nb = malloc 8"));
  BOOST_TEST(is_told_apart(kPlain, "a = malloc 8\na = realloc a 99"));
}

BOOST_AUTO_TEST_SUITE_END()
