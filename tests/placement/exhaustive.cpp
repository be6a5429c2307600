#include <boost/test/unit_test.hpp>

#include "allocators/subjects/registry.hpp"
#include "fuzz/rig.hpp"
#include "harness/exhaustive/explore.hpp"
#include "harness/trace/text.hpp"

namespace heapvet {
namespace {

Description variant_to_explore(const Variant& variant) {
  return {std::string(variant.name), variant.specification, variant.make};
}

/// A variant with only malloc and free, which can hide its heap, or lose the third block on its
/// list.
class Wrapped final : public Subject {
 public:
  enum class Flaw { HidesItsHeap, LosesThirdFreeBlock };

  Wrapped(std::unique_ptr<Subject> inner, Flaw flaw) : inner_(std::move(inner)), flaw_(flaw) {}

  void reset() override { inner_->reset(); }
  std::optional<Bytes> init(const Setup& setup) override { return inner_->init(setup); }
  void* malloc(std::size_t size) override { return inner_->malloc(size); }
  bool free(void* payload) override {
    HeapView heap;
    inner_->view(heap);
    const bool lost = flaw_ == Flaw::LosesThirdFreeBlock && heap.lists.at(0).members.size() == 2;
    return lost || inner_->free(payload);
  }
  bool view(HeapView& view) override { return flaw_ != Flaw::HidesItsHeap && inner_->view(view); }

 private:
  std::unique_ptr<Subject> inner_;
  Flaw flaw_;
};

Description wrapped_pool(Wrapped::Flaw flaw) {
  const Variant& pool = *variant_named("pool");
  return {"pool", pool.specification, [&pool, flaw](MemorySource& os) {
            return std::make_unique<Wrapped>(pool.make(os), flaw);
          }};
}

}  // namespace

BOOST_AUTO_TEST_SUITE(exhaustive)

BOOST_AUTO_TEST_CASE(every_variant_passes_and_merging_loses_no_state) {
  for (const Variant& variant : all_variants()) {
    Rig rig(variant_to_explore(variant));
    for (const bool more_operations : {false, true}) {
      Bounds bounds = tiny_heap_bounds(rig.runner, rig.os, more_operations ? 4 : 5);
      bounds.more_operations = more_operations;
      const Exploration merged = explore(rig.runner, bounds);
      const Exploration unmerged = explore(rig.runner, bounds, Merging::None);
      BOOST_TEST_CONTEXT(variant.name << (more_operations ? " with realloc" : "")) {
        BOOST_TEST(bounds.sizes.size() >= 5);
        BOOST_TEST(!unmerged.failing, to_text(unmerged.failing.value_or(Trace{})));
        BOOST_TEST(merged.depth == bounds.depth);
        BOOST_TEST(merged.states == unmerged.states);
        BOOST_TEST(merged.traces < unmerged.traces);
      }
    }
  }
}

BOOST_AUTO_TEST_CASE(the_sizes_are_edges_of_the_heap) {
  Rig rig(variant_to_explore(*variant_named("segregated")));
  // In a chunk of 4096: the least payload and one more, a third, all but a least block, too much.
  const std::vector<Bytes> edges = {16, 17, 1328, 3984, 4017};
  BOOST_TEST(tiny_heap_bounds(rig.runner, rig.os, 1).sizes == edges,
             boost::test_tools::per_element());
}

BOOST_AUTO_TEST_CASE(without_a_view_every_sequence_is_played) {
  Rig rig(wrapped_pool(Wrapped::Flaw::HidesItsHeap));
  const Exploration explored = explore(rig.runner, {.sizes = {8, 16}, .depth = 3});
  // The empty one; m; mm, mf; mmm, mmf (either block), mfm: each m has two sizes.
  BOOST_TEST(explored.traces == 1 + 2 + (4 + 2) + (8 + 8 + 4));
  BOOST_TEST(!explored.failing);
}

BOOST_AUTO_TEST_CASE(a_bug_is_found_at_its_depth_and_not_before) {
  Rig rig(wrapped_pool(Wrapped::Flaw::LosesThirdFreeBlock));
  BOOST_TEST(!explore(rig.runner, {.sizes = {8}, .depth = 5}).failing);
  const Exploration explored = explore(rig.runner, {.sizes = {8}, .depth = 8});
  BOOST_REQUIRE(explored.failing);
  BOOST_TEST(explored.depth == 5);
  BOOST_TEST(explored.failing->calls.size() == 6);
  BOOST_TEST(!rig.runner.play(*explored.failing).empty());
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace heapvet
