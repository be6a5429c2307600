#include <boost/test/unit_test.hpp>
#include <nlohmann/json.hpp>

#include "tests/support/command.hpp"

namespace heapvet::test {
namespace {

using nlohmann::json;

json bench_results(std::vector<std::string> arguments, int status = 0) {
  arguments.insert(arguments.begin(), {"bench", "--format", "json"});
  const Ran ran = run_heapvet(arguments);
  BOOST_TEST_REQUIRE(ran.status == status, ran.err << ran.out);
  return json::parse(ran.out);
}

json first_result(const json& results, std::size_t subject = 0) {
  return results.at("subjects").at(subject).at("results").at(0);
}

/// A list of equal slots. `in_free` is put at the start of its free.
std::string slot_allocator(const std::string& in_free) {
  return R"(#include <stdlib.h>
#include <unistd.h>
struct slot { struct slot* next; size_t size; };
static struct slot* idle[64];
void* malloc(size_t size) {
  if (size > 1 << 28) return NULL;
  size_t order = 4;
  while ((size_t)1 << order < size) ++order;
  struct slot* slot = idle[order];
  if (slot) idle[order] = slot->next;
  else if ((slot = sbrk(sizeof *slot + ((size_t)1 << order))) == (void*)-1) return NULL;
  slot->size = order;
  return slot + 1;
}
void free(void* payload) {
  if (!payload) return;
  struct slot* slot = (struct slot*)payload - 1;
  )" + in_free +
         R"(
  slot->next = idle[slot->size];
  idle[slot->size] = slot;
})";
}

constexpr const char* kSearchBeforeFree =
    "for (struct slot* s = idle[slot->size]; s; s = s->next) if (s == slot) return;";

}  // namespace

BOOST_AUTO_TEST_SUITE(bench)

BOOST_AUTO_TEST_CASE(cost_growth_tells_the_designs_apart_identically_on_every_run) {
  const auto growth = [] {
    const json results =
        bench_results({"fenced-basic", "fenced-tagged", "implicit", "tlsf", "explicit-first", "-w",
                       "vector", "--rounds", "1", "--repeats", "1"});
    json costs;
    for (const json& subject : results["subjects"]) {
      costs[subject["name"].get<std::string>()] = subject["cost_growth"];
    }
    return costs;
  };
  const json costs = growth();
  BOOST_TEST(costs["fenced-basic"]["free"]["growth"] == "linear");
  BOOST_TEST(costs["fenced-basic"]["free"]["in"] == "free blocks");
  BOOST_TEST(costs["fenced-tagged"]["free"]["growth"] == "constant");
  BOOST_TEST(costs["implicit"]["malloc"]["growth"] == "linear");
  BOOST_TEST(costs["implicit"]["malloc"]["in"] == "live blocks");
  BOOST_TEST(costs["explicit-first"]["malloc"]["in"] == "free blocks");
  BOOST_TEST(costs["tlsf"]["malloc"]["growth"] == "constant");
  BOOST_TEST(costs == growth());
}

BOOST_AUTO_TEST_CASE(measures_of_a_trace_are_those_worked_out_by_hand) {
  const Scratch scratch;
  const json results = bench_results(
      {"bibop", "system", "--trace", scratch.write("t.trace", "a = malloc 10000\nfree a\n")});
  const json bibop = first_result(results);
  BOOST_TEST(results["schema"] == 1);
  BOOST_TEST(results["reference"] == "system");
  BOOST_TEST(bibop["calls"] == 2);
  BOOST_TEST(bibop["repeats"].size() == 3);
  BOOST_TEST(bibop["os_calls"] == 2);
  BOOST_TEST(bibop["peak_heap_bytes"] == 3 * 4096);
  BOOST_TEST(bibop["peak_utilisation"] == 10000.0 / (3 * 4096));
  BOOST_TEST(first_result(results, 1)["peak_live_bytes"] == 10000);
}

BOOST_AUTO_TEST_CASE(fragmentation_is_that_of_the_spacers) {
  // Items and spacers take 136 bytes each, and at least nine in ten items are free in a sweep.
  const json result =
      first_result(bench_results({"explicit-first", "-w", "equal-size", "--items", "1000"}));
  // Now and then a block also keeps a rest too small to split off.
  BOOST_TEST(result["internal_fragmentation"].get<double>() >= 8.0 / 136);
  BOOST_TEST(result["internal_fragmentation"].get<double>() < 10.0 / 136);
  BOOST_TEST(result["free_share"].get<double>() == 0.45, boost::test_tools::tolerance(0.05));
  BOOST_TEST(result["external_fragmentation"].get<double>() > 0.9);
}

BOOST_AUTO_TEST_CASE(ackermann_gives_its_value_or_says_that_memory_ran_out) {
  const auto result = [](const char* memory) {
    return first_result(bench_results({"buddy", "-n", "3", "-m", "3", "-b", "64", "-s", memory}));
  };
  BOOST_TEST(result("32M")["detail"] == "A(3, 3) = 61, by 2432 allocations");
  const json small = result("512K");
  BOOST_TEST(small["status"] == "exhausted");
  BOOST_TEST(small["ns_per_call"].is_null());
  BOOST_TEST(!mentions(small["detail"], "A("));
}

BOOST_AUTO_TEST_CASE(ctrl_c_releases_the_arena) {
  // The rounds would take days, and the signal waits for the process that holds the arena.
  const char* script = R"sh(
    "$0" bench buddy -n 3 -m 3 -s 64M --rounds 1000000000 &
    while kill -0 $! && ! pgrep -P $! -x trial >/dev/null; do sleep 0.01; done
    kill -INT $!
    wait $!)sh";
  const Ran ran = run({"bash", "-c", script, build_dir() / "bin/heapvet"});
  BOOST_TEST(ran.status == 130);
  BOOST_TEST(mentions(ran.out, "the arena was released"), ran.out << ran.err);
}

BOOST_AUTO_TEST_CASE(a_slow_subject_is_cut_off_with_its_rate) {
  const json result = first_result(
      bench_results({"tlsf", "-w", "batches", "--rounds", "1000000000", "--time", "0.05"}));
  BOOST_TEST(result["status"] == "cut-off");
  BOOST_TEST(result["ns_per_call"].get<double>() > 0);
}

BOOST_AUTO_TEST_CASE(the_cut_off_waits_until_the_heap_is_built) {
  // The least cut-off there is, and an opening of 6,000 calls that each walk the heap.
  const json result = first_result(bench_results({"implicit", "-w", "equal-size", "--items", "2000",
                                                  "--rounds", "1000000", "--time", "0.000001"}));
  BOOST_TEST(result["status"] == "cut-off");
  BOOST_TEST(result["calls"] >= 6000);
  BOOST_TEST(result["peak_live_bytes"] == 2 * 2000 * 128);
}

BOOST_AUTO_TEST_CASE(a_submission_stands_beside_the_reference_even_if_it_crashes) {
  const Scratch scratch;
  const json results = bench_results(
      {scratch.write("good.c", slot_allocator("")),
       scratch.write("bad.c", slot_allocator("abort();")), "-w", "list", "--items", "100"},
      1);
  BOOST_TEST(results["reference"] == "tlsf");
  BOOST_TEST(results["subjects"][0]["time_ratio"].get<double>() > 0);
  BOOST_TEST(first_result(results, 0)["peak_utilisation"] == 0.5);
  BOOST_TEST(first_result(results, 1)["status"] == "failed");
}

BOOST_AUTO_TEST_CASE(names_stay_text_in_every_format) {
  const Scratch scratch;
  const auto trace = scratch.write("=<b>\x1b,.trace", "a = malloc 8\n");
  const auto shown = [&](const char* format) {
    return run_heapvet({"bench", "system", "--trace", trace, "--format", format}).out;
  };
  BOOST_TEST(mentions(shown("text"), "=<b>\\x1b,"));
  BOOST_TEST(mentions(shown("csv"), "\r\nsystem,\"'=<b>"));
  const std::string html = shown("html");
  BOOST_TEST((mentions(html, "<svg") && mentions(html, "=&lt;b&gt;") && !mentions(html, "=<b>")));
}

BOOST_AUTO_TEST_CASE(bad_options_are_named) {
  const std::vector<std::string> cases[] = {{"-w", "nothing"},  {"-s", "12Q"},
                                            {"-b", "0"},        {"--items", "0"},
                                            {"--repeats", "0"}, {"--trace", "no"}};
  for (const auto& option : cases) {
    const Ran ran = run_heapvet({"bench", "tlsf", option[0], option[1]});
    BOOST_TEST(ran.status == 2);
    BOOST_TEST((mentions(ran.err, option[0]) || mentions(ran.err, option[1])), ran.err);
  }
}

BOOST_AUTO_TEST_CASE(a_lab_demands_constant_time_and_the_finding_replays) {
  const Scratch scratch;
  const auto lab = scratch.write(
      "lab.toml",
      "version = 1\nextends = 'libc'\n[cost]\nfree = 'constant'\nmalloc = 'constant'\n");
  const auto cost_findings = [&](std::vector<std::string> arguments) {
    arguments.insert(arguments.end(), {"--lab", lab, "--format", "json"});
    const json report = json::parse(run_heapvet(arguments).out);
    json findings = json::array();
    for (const json& finding : report.at("findings")) {
      if (mentions(finding["rule"], "linear-")) findings.push_back(finding);
    }
    return findings;
  };
  const auto quick = scratch.write("quick.c", slot_allocator(""));
  const auto slow = scratch.write("slow.c", slot_allocator(kSearchBeforeFree));
  BOOST_TEST(cost_findings({"check", quick, "--budget", "1000"}).empty());
  const json found = cost_findings({"check", slow, "--budget", "1000"});
  BOOST_TEST_REQUIRE(found.size() == 1);
  BOOST_TEST(found[0]["rule"] == "linear-free");

  const auto trace = scratch.write("found.trace", found[0]["trace"].get<std::string>());
  BOOST_TEST(cost_findings({"replay", trace, "--on", slow}).size() == 1);
  BOOST_TEST(cost_findings({"replay", trace, "--on", quick}).empty());
}

BOOST_AUTO_TEST_CASE(a_lab_may_ask_for_a_verdict_by_the_clock) {
  const Scratch scratch;
  const auto source = scratch.write("slots.c", slot_allocator(""));
  const auto is_too_slow = [&](const std::string& limit) {
    const auto lab =
        scratch.write("lab.toml", "version = 1\nextends = 'libc'\ncost.max_slowdown = " + limit);
    return mentions(run_heapvet({"check", source, "--lab", lab, "--budget", "1000"}).out,
                    "[too-slow]");
  };
  BOOST_TEST(is_too_slow("0.000001"));
  BOOST_TEST(!is_too_slow("1000000"));
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace heapvet::test
