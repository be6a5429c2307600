#include "harness/workloads/workloads.hpp"

#include <boost/test/unit_test.hpp>

#include "harness/trace/text.hpp"
#include "harness/workloads/growth.hpp"
#include "harness/workloads/plain_calls.hpp"

namespace heapvet {
namespace {

LiveBytes live_bytes_of(const Trace& trace) {
  LiveBytes live;
  for (const Call& call : trace.calls) live.apply(call);
  return live;
}

std::string workload_text(const char* name, const WorkloadSize& size) {
  return to_text(workload_trace(*workload_named(name), size));
}

}  // namespace

BOOST_AUTO_TEST_SUITE(workloads)

BOOST_AUTO_TEST_CASE(each_frees_exactly_what_it_allocates_at_any_size) {
  for (const Workload& workload : all_workloads()) {
    for (const std::uint64_t items : {1, 2, 49, 101}) {
      BOOST_TEST_INFO_SCOPE(workload.name << " with " << items);
      const Trace trace = workload_trace(workload, {.items = items, .rounds = 3, .n = 2, .m = 2});
      std::set<BlockId> live;
      for (const Call& call : trace.calls) {
        BOOST_REQUIRE(call.op == Op::Free ? live.erase(call.block)
                                          : live.insert(call.block).second);
      }
      BOOST_TEST(live.empty());
      BOOST_TEST(!trace.calls.empty());
    }
  }
}

BOOST_AUTO_TEST_CASE(an_opening_is_all_that_comes_before_the_rounds) {
  for (const Workload& workload : all_workloads()) {
    WorkloadSize size = workload.small;
    size.rounds = 0;
    // Without rounds, the opening is followed only by the freeing of what it left live.
    const auto calls = workload_trace(workload, size).calls.size();
    const std::uint64_t opening = workload.opening_calls_per_item * size.items;
    BOOST_TEST(calls == (opening == 0 ? 0 : opening + size.items), workload.name);
  }
}

BOOST_AUTO_TEST_CASE(small_sizes_fit_the_smallest_course_heap) {
  for (const Workload& workload : all_workloads()) {
    BOOST_TEST(live_bytes_of(workload_trace(workload, workload.small)).peak() < 8'000'000);
  }
}

BOOST_AUTO_TEST_CASE(equal_size_frees_the_item_a_tenth_earlier) {
  BOOST_TEST(workload_text("equal-size", {.items = 2, .rounds = 1}) ==
             "a = malloc 128\nc = malloc 128\nb = malloc 128\nd = malloc 128\nfree a\nfree b\n"
             "a = malloc 128\nb = malloc 128\nfree a\nfree b\nfree c\nfree d\n");
}

BOOST_AUTO_TEST_CASE(vector_holds_both_arrays_while_it_copies) {
  BOOST_TEST(workload_text("vector", {.items = 4, .rounds = 1}) ==
             "a = malloc 8\nb = malloc 16\nfree a\na = malloc 32\nfree b\nfree a\n");
}

BOOST_AUTO_TEST_CASE(large_range_keeps_about_330_megabytes_live) {
  const Trace trace =
      workload_trace(*workload_named("large-range"), {.items = 10'000, .rounds = 1});
  BOOST_TEST(live_bytes_of(trace).peak() / 1e6 == 330, boost::test_tools::tolerance(0.02));
}

BOOST_AUTO_TEST_CASE(ackermann_gives_the_published_values) {
  const std::uint64_t cases[][4] = {
      {0, 0, 1, 1}, {1, 2, 4, 6}, {2, 3, 9, 44}, {3, 3, 61, 2432}, {4, 0, 13, 107}};
  for (const auto& known : cases) {
    std::uint64_t calls = 0;
    const WorkloadAnswer answer =
        stream_workload(*workload_named("ackermann"), {.rounds = 1, .n = known[0], .m = known[1]},
                        [&](std::span<const Call> batch) { return (calls += batch.size()) > 0; });
    BOOST_TEST(answer.value() == known[2]);
    BOOST_TEST(calls == 2 * known[3]);
  }
}

BOOST_AUTO_TEST_CASE(an_endless_workload_stops_with_no_answer) {
  BOOST_TEST(!stream_workload(*workload_named("ackermann"), {.rounds = 1, .n = 4, .m = 2},
                              [](std::span<const Call>) { return false; }));
}

BOOST_AUTO_TEST_CASE(plain_calls_need_no_checks) {
  const Trace trace = parse_trace(
      "x = malloc 0\ny = realloc NULL 9\nfail-os 1\nz = realloc y 20\nfree NULL\nfree x\n"
      "free-again x\nw = calloc 2 3\nv = realloc z 0\n");
  BOOST_TEST(to_text(Trace{plain_calls(trace)}) ==
             "a = malloc 1\nb = malloc 9\nb = realloc b 20\nfree a\na = calloc 2 3\nfree b\n");
}

BOOST_AUTO_TEST_CASE(growth_is_classed_by_its_shape) {
  const std::pair<StepCurve, const char*> cases[] = {
      {{50, 50, 50, 50}, "constant"},
      {{50, 51, 52, 54}, "constant"},        // Jitter.
      {{50, 51, 52, 400}, "constant"},       // One step up.
      {{100, 400, 1600, 1610}, "constant"},  // A search that is bounded.
      {{400, 300, 900, 3000}, "constant"},
      {{60, 80, 100, 120}, "logarithmic"},
      {{90, 330, 1290, 5130}, "linear"},
      {{516, 564, 756, 1524}, "linear"},  // Under a large constant.
      {{256, 4096, 65536, 1048576}, "linear"}};
  for (const auto& known : cases) BOOST_TEST(name_of(classify_growth(known.first)) == known.second);
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace heapvet
