// Who owns what: a run, and each call in flight.

#include "harness/guard/guard.hpp"

#include <boost/test/unit_test.hpp>

#include "invariants/contract/rules.hpp"
#include "tests/harness/toy.hpp"

using namespace heapvet;

BOOST_AUTO_TEST_SUITE(run_state)

BOOST_AUTO_TEST_CASE(a_call_returns_its_incidents) {
  RunState run;
  CallState state;
  const CallOutcome stopped = run.guard.call(state, 100, [&] {
    run.guard.report(contract::kStrayRead, "first");
    run.guard.report(contract::kStrayRead, "again");
    run.guard.exit(3);
  });
  BOOST_TEST(!stopped.returned);
  BOOST_REQUIRE(stopped.incidents.size() == 2);
  BOOST_TEST(stopped.incidents[0].violation.message == "first");
  BOOST_TEST(stopped.incidents[1].violation.rule == &contract::kExit);
  BOOST_TEST(run.guard.incidents.empty());

  const CallOutcome next = run.guard.call(state, 100, [] {});
  BOOST_TEST(next.returned);
  BOOST_TEST(next.incidents.empty());
  BOOST_TEST(!run.guard.active());
}

BOOST_AUTO_TEST_CASE(two_calls_in_flight_keep_their_own_limit_path_and_incidents) {
  RunState run;
  CallState first;
  CallState second;
  CallOutcome inner;
  std::uint64_t steps_left = 0;
  const CallOutcome outer = run.guard.call(first, 100, [&] {
    run.meter.spend(30);
    run.meter.path = 7;
    Guard::switch_to(nullptr);
    inner = run.guard.call(second, 5, [&] {
      run.meter.spend(1000);
      run.meter.path = 9;
      run.guard.report(contract::kHang, "");
    });
    Guard::switch_to(&first);
    steps_left = run.meter.limit - run.meter.steps;
  });
  BOOST_TEST((outer.returned && outer.incidents.empty()));
  BOOST_TEST((!inner.returned && inner.incidents.size() == 1));
  BOOST_TEST(steps_left == 70);
  BOOST_TEST(run.meter.path == 7);
}

BOOST_AUTO_TEST_CASE(a_runner_with_its_own_state_leaves_the_default_one_alone) {
  struct Quits : test::Toy {
    void* malloc(std::size_t /*size*/) override {
      guard.print("bye");
      guard.exit(7);
    }
  } subject;
  RunState run;
  SimulatedOs os({}, run);
  Runner runner(subject, os, test::Toy::demands());
  const std::uint64_t work = meter.work();
  const std::string output = guard.output;

  const std::vector<Finding>& findings = runner.play(parse_trace("a = malloc 1"));
  BOOST_REQUIRE(findings.size() == 1);
  BOOST_TEST(findings[0].violation.message == "malloc ended the program with exit(7)");
  BOOST_TEST(run.guard.output == "bye");
  BOOST_TEST(run.meter.work() > 0);
  BOOST_TEST(meter.work() == work);
  BOOST_TEST(guard.output == output);
}

BOOST_AUTO_TEST_CASE(a_timeout_lasts_for_its_scope) {
  Meter clock;
  {
    const ScopedTimeout timeout(clock, ScopedTimeout::kShort);
    clock.lengthen_timeout();
    BOOST_TEST(clock.patience == 4);
  }
  BOOST_TEST(clock.has_full_timeout());
}

BOOST_AUTO_TEST_SUITE_END()
