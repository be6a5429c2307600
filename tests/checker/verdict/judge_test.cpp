#include "checker/verdict/judge.hpp"

#include <boost/test/unit_test.hpp>
#include <map>

#include "checker/run/driver.hpp"
#include "harness/trace/text.hpp"
#include "invariants/contract/rules.hpp"

namespace heapvet::test {
namespace {

using namespace contract;

/// What one build of an imaginary allocator does on every trace.
struct Behaviour {
  std::vector<const Rule*> breaks;
  std::uint64_t failing_traces = 100;
  bool serves = true;
  bool kills_driver = false;
  bool needs_zeroes = false;  ///< Every trace fails on a dirty heap.
};

/// Looks each build up by its module's name. One that is not in the table is correct.
class TableJudge : public Judge {
 public:
  std::map<std::string, Behaviour> table;
  std::map<std::string, std::uint64_t> budgets;  ///< Of the searches that it asked for.
  bool has_i386 = true;

 private:
  std::vector<Finding> findings_of(const Build& build) {
    std::vector<Finding> findings;
    for (const Rule* rule : table[build.module].breaks)
      findings.push_back({{rule}, rule->severity});
    return findings;
  }

  PartSearch search(const Build& build, const SearchJob& job) override {
    budgets[build.module] = job.budget;
    const Behaviour& behaviour = table[build.module];
    const Trace trace = parse_trace("a = malloc 8\n");
    if (behaviour.kills_driver) throw DriverDied("it died", trace, false);
    PartSearch found;
    for (const Finding& finding : findings_of(build)) found.problems.push_back({trace, finding});
    found.calls = 1000;
    found.failing_traces = behaviour.failing_traces;
    if (behaviour.needs_zeroes && !build.specification.os.zero_until_used)
      found.failing_traces = 1000;
    found.served = behaviour.serves;
    return found;
  }

  ReplayJob::Answer play(const Build& build, const std::vector<Trace>& traces) override {
    return {std::vector(traces.size(), Play{findings_of(build)})};
  }

  void require_i386() override {
    if (!has_i386) throw UserError("no emulator");
  }
};

struct Judging : TableJudge {
  Part part = {.build = {.module = "clang"},
               .build_i386 = [] { return Build{.module = "narrow", .i386 = true}; },
               .build_with_gcc = [](bool) { return Build{.module = "gcc", .gcc = true}; }};

  /// The build that is judged, and then the rules that count against it.
  std::string verdict() {
    std::string rules;
    for (const Problem& problem : search_part(part, {.budget = 10}).problems) {
      rules.append(" ").append(problem.finding.violation.rule->name);
    }
    return part.build.module.string() + rules;
  }
};

}  // namespace

BOOST_FIXTURE_TEST_SUITE(judge, Judging)

BOOST_AUTO_TEST_CASE(a_pass_or_a_warning_needs_no_second_opinion) {
  table = {{"clang", {{&kStrayRead}}}, {"gcc", {{&kCrash}}}};
  BOOST_TEST(verdict() == "clang stray-read");
  BOOST_TEST(budgets.size() == 1U);
}

BOOST_AUTO_TEST_CASE(a_fault_of_every_build_stands) {
  table = {{"clang", {{&kOverlap}}}, {"narrow", {{&kCrash}}}, {"gcc", {{&kOverlap}}}};
  BOOST_TEST(verdict() == "clang overlap");
}

BOOST_AUTO_TEST_CASE(code_that_is_right_at_32_bits_passes_after_a_long_enough_search) {
  table = {{"clang", {{&kCrash}}}};
  BOOST_TEST(verdict() == "narrow");
  BOOST_TEST(budgets["narrow"] > budgets["clang"]);
}

BOOST_AUTO_TEST_CASE(of_two_wrong_widths_the_one_that_gets_much_further_is_judged) {
  part.build_with_gcc = nullptr;
  table = {{"clang", {{&kCrash}}}, {"narrow", {{&kMisaligned}, 90}}};
  BOOST_TEST(verdict() == "clang crash");
  table["narrow"].failing_traces = 1;
  BOOST_TEST(verdict() == "narrow misaligned");
}

BOOST_AUTO_TEST_CASE(a_build_file_without_m32_speaks_for_64_bits) {
  part.build_with_gcc = nullptr;
  table = {{"clang", {{&kCrash}}}, {"narrow", {{&kMisaligned}, 30}}};
  part.has_build_file = true;
  BOOST_TEST(verdict() == "clang crash");
  part.has_build_file = false;
  BOOST_TEST(verdict() == "narrow misaligned");
}

BOOST_AUTO_TEST_CASE(widths_are_compared_on_the_courses_own_heap) {
  part.build_with_gcc = nullptr;
  part.build.specification.os.dirty_break = true;
  part.build_i386 = [] {
    return Build{.module = "narrow", .specification = {.os = {.dirty_break = true}}};
  };
  table = {{"clang", {{&kCrash}}},
           {"narrow", {.breaks = {&kMisaligned}, .failing_traces = 1, .needs_zeroes = true}}};
  BOOST_TEST(verdict() == "narrow misaligned");
}

BOOST_AUTO_TEST_CASE(a_fault_of_clangs_build_alone_is_named_and_does_not_count) {
  part.build_i386 = nullptr;
  table = {{"clang", {{&kOverlap}}}};
  BOOST_TEST(verdict() == "gcc");
  BOOST_TEST(part.build.clang_alone_breaks == &kOverlap);
}

BOOST_AUTO_TEST_CASE(a_second_opinion_names_a_cause_and_erases_nothing) {
  table = {{"clang", {{&kCrash}}}};
  const PartSearch found = search_part(part, {});
  BOOST_TEST(!found.fails());
  BOOST_TEST_REQUIRE(found.overruled.size() == 1U);
  BOOST_TEST((found.overruled[0].cause == OnlyWith::WidePointers));
  BOOST_TEST(found.overruled[0].build.module == "clang");
  BOOST_TEST(found.overruled[0].problem.finding.violation.rule == &kCrash);
}

BOOST_AUTO_TEST_CASE(gcc_excuses_nothing_that_fails_at_the_authors_optimisation) {
  part.build_i386 = nullptr;
  part.build_with_optimising_gcc = [](bool) { return Build{.module = "optimised"}; };
  table = {{"clang", {{&kOverlap}}}, {"optimised", {{&kCrash}}}};
  BOOST_TEST(verdict() == "clang overlap");
}

BOOST_AUTO_TEST_CASE(a_build_that_does_not_compile_has_no_say) {
  part.build_i386 = []() -> Build { throw UserError("does not compile"); };
  part.build_with_gcc = [](bool) -> Build { throw UserError("does not compile"); };
  table = {{"clang", {{&kOverlap}}}};
  BOOST_TEST(verdict() == "clang overlap");
}

BOOST_AUTO_TEST_CASE(nobody_is_accused_while_their_word_size_cannot_be_tried) {
  has_i386 = false;
  table = {{"clang", {{&kCrash}}}};
  BOOST_CHECK_THROW(verdict(), UserError);
}

BOOST_AUTO_TEST_CASE(an_allocator_that_served_nothing_does_not_pass) {
  table = {{"clang", {.serves = false}}};
  BOOST_CHECK_THROW(verdict(), UserError);
}

BOOST_AUTO_TEST_CASE(the_drivers_death_counts_only_if_it_repeats) {
  part = {.build = {.module = "clang"}};
  table = {{"clang", {.kills_driver = true}}};
  BOOST_CHECK_THROW(verdict(), DriverDied);
  table["clang"].breaks = {&kCrash};
  BOOST_TEST(verdict() == "clang crash");
}

BOOST_AUTO_TEST_CASE(a_replay_plays_on_the_build_that_a_check_would_judge) {
  table = {{"clang", {{&kCrash}}}};
  BOOST_TEST(!play_on_target(part, {Trace()}).plays[0].fails());
  BOOST_TEST(part.build.i386);
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace heapvet::test
