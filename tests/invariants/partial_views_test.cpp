// Views as an adapter fills them for somebody else's heap: by hand, and with facts left out.

#include <boost/test/unit_test.hpp>

#include "invariants/heap/applied_rules.hpp"
#include "invariants/heap/check.hpp"

namespace heapvet::test {
namespace {

constexpr Address kBase = 0x10000;

BlockView block_at(Bytes offset, Bytes size, BlockState state) {
  return {{kBase + offset, size}, {kBase + offset + 8, size - 8}, state};
}

/// [ used 64 | free 64 | free 128 ]
HeapView bare_view() {
  HeapView view;
  view.regions = {{{kBase, 256}}};
  view.blocks = {block_at(0, 64, BlockState::Used), block_at(64, 64, BlockState::Free),
                 block_at(128, 128, BlockState::Free)};
  return view;
}

std::string_view name_in(const Judgement& judgement) {
  return judgement ? judgement->rule->name : "none";
}

std::string_view rule_broken_by(void (*change)(HeapView&)) {
  HeapView view = bare_view();
  change(view);
  return name_in(check_heap(view));
}

}  // namespace

BOOST_AUTO_TEST_CASE(a_rule_applies_only_where_it_is_promised) {
  BOOST_TEST(name_in(check_heap({})) == "none");
  BOOST_TEST(name_in(check_heap(bare_view())) == "none");
  BOOST_TEST(rule_broken_by([](HeapView& v) { v.promises.merges = true; }) == "adjacent-free");
  BOOST_TEST(rule_broken_by([](HeapView& v) { v.promises.lists_free = true; }) == "unlisted-block");
  BOOST_TEST(rule_broken_by([](HeapView& v) { v.promises.fenced = true; }) == "fencepost");
}

BOOST_AUTO_TEST_CASE(only_rules_that_had_something_to_judge_count_as_applied) {
  AppliedRules applied;
  const auto names = [&] {
    std::string text;
    for (const Rule* rule : applied.rules()) text += " " + std::string(rule->name);
    return text;
  };
  applied.note({}, false, false);
  BOOST_TEST(names() == "");
  HeapView view = bare_view();
  applied.note(view, true, false);
  BOOST_TEST(names() == " heap-walk payload-block");
  view.add_list("small").largest = 64;
  applied.note(view, false, false);
  BOOST_TEST(names() == " heap-walk payload-block list-link used-on-list size-class leaked-block");
}

BOOST_AUTO_TEST_CASE(gaps_are_allowed_only_in_a_walk_that_skips_its_fenceposts) {
  HeapView view = bare_view();
  view.blocks[1].extent.size = 48;
  BOOST_TEST(name_in(check_heap(view)) == "heap-walk");
  view.promises = {.tiles = false, .merges = true};
  BOOST_TEST(name_in(check_heap(view)) == "none");
  view.blocks[1].extent.size = 72;
  BOOST_TEST(name_in(check_heap(view)) == "heap-walk");
}

BOOST_AUTO_TEST_CASE(a_view_is_trusted_no_more_than_its_heap) {
  BOOST_TEST(rule_broken_by([](HeapView& v) { v.blocks.pop_back(); }) == "heap-walk");
  BOOST_TEST(rule_broken_by([](HeapView& v) { v.blocks[2].extent.size = ~0ULL; }) == "heap-walk");
  BOOST_TEST(rule_broken_by([](HeapView& v) { v.regions.clear(); }) == "heap-walk");
  BOOST_TEST(rule_broken_by([](HeapView& v) { v.regions.push_back({{kBase + 8, 8}}); }) ==
             "chunk-list");
  BOOST_TEST(rule_broken_by([](HeapView& v) { v.lists = {{"a", {kBase + 64, kBase + 64}}}; }) ==
             "list-link");
  BOOST_TEST(rule_broken_by([](HeapView& v) { v.add_list("a").rover = kBase; }) == "list-link");
  BOOST_TEST(rule_broken_by([](HeapView& v) { v.buddies = {BuddySystem::Kind::Binary, 48}; }) ==
             "buddy-size");
}

BOOST_AUTO_TEST_CASE(an_empty_payload_may_be_anywhere_and_holds_its_block) {
  const auto judge = [](std::vector<Extent> live, bool may_keep_garbage = false) {
    return name_in(check_payloads(bare_view(), live, may_keep_garbage));
  };
  BOOST_TEST(judge({{kBase + 8, 0}}) == "none");
  BOOST_TEST(judge({{kBase + 64, 0}}) == "none");
  BOOST_TEST(judge({{16, 0}, {kBase + 8, 56}}) == "none");
  BOOST_TEST(judge({{kBase + 8, 8}, {kBase + 16, 8}}) == "payload-block");
  BOOST_TEST(judge({{kBase + 4, 8}}) == "payload-block");
  BOOST_TEST(judge({}) == "leaked-block");
  BOOST_TEST(judge({}, true) == "none");
}

BOOST_AUTO_TEST_CASE(payloads_are_judged_beside_a_harmless_finding_but_not_in_a_broken_walk) {
  const auto judge = [](const HeapView& view) {
    const auto [structure, payloads] = check_heap_and_payloads(view, {}, false, false);
    return std::string(name_in(structure)) + " " + std::string(name_in(payloads));
  };
  HeapView view = bare_view();
  view.promises.merges = true;
  BOOST_TEST(judge(view) == "adjacent-free leaked-block");
  view.damage = Violation{rule_named("adjacent-free")};
  BOOST_TEST(judge(view) == "adjacent-free none");
  view.damage.reset();
  view.promises.fenced = true;
  BOOST_TEST(judge(view) == "fencepost none");
}

BOOST_AUTO_TEST_CASE(a_buddy_system_knows_its_sizes) {
  const BuddySystem fibonacci{BuddySystem::Kind::Fibonacci, 10};
  BOOST_TEST(fibonacci.order_of(80).value() == 4);
  BOOST_TEST(!fibonacci.order_of(40));
  BOOST_TEST(!fibonacci.order_of(~Bytes{0}));
  BOOST_TEST(fibonacci.lower_part(80) == 50);
  BOOST_TEST(fibonacci.lower_part(20) == 10);
  BOOST_TEST(fibonacci.lower_part(10) == 0);
}

}  // namespace heapvet::test
