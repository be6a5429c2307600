#include "allocators/tagged/heaps.hpp"
#include "tests/allocators/test_heap.hpp"

namespace heapvet::test {
namespace {

/// A heap of one step: 4064 bytes of blocks.
template <Heap H = ExplicitFirst>
TestHeap<H> tagged_like(const std::string& picture) {
  return {{4096}, 8, picture};
}

// The list runs 64, 48, 80, 32 from its head.
const std::string kFourHoles = "free:32 used:32 free:80 used:32 free:48 used:64 free:64 used:3712";

using TagFormats = std::tuple<Implicit, ExplicitFirst, Tlsf>;

}  // namespace

BOOST_AUTO_TEST_SUITE(boundary_tags)

BOOST_AUTO_TEST_CASE_TEMPLATE(free_merges_in_all_four_cases, H, TagFormats) {
  const auto after_freeing_the_second = [](const std::string& picture) {
    auto heap = tagged_like<H>(picture + " used:3840");
    heap.free_block(1);
    return heap.picture();
  };
  BOOST_TEST(after_freeing_the_second("used:32 used:64 used:128") ==
             "used:32 free:64 used:128 used:3840");
  BOOST_TEST(after_freeing_the_second("free:32 used:64 used:128") == "free:96 used:128 used:3840");
  BOOST_TEST(after_freeing_the_second("used:32 used:64 free:128") == "used:32 free:192 used:3840");
  BOOST_TEST(after_freeing_the_second("free:32 used:64 free:128") == "free:224 used:3840");
}

BOOST_AUTO_TEST_CASE(a_rest_is_split_off_only_if_it_can_stand_alone) {
  auto with_links = tagged_like("free:64 used:4000");
  void* lower = with_links.malloc(32);
  BOOST_TEST(with_links.picture() == "used:40 free:24 used:4000");
  with_links.free(lower);
  with_links.malloc(33);
  BOOST_TEST(with_links.picture() == "used:64 used:4000");

  auto without = tagged_like<Implicit>("free:64 used:4000");
  without.malloc(33);
  BOOST_TEST(without.picture() == "used:48 free:16 used:4000");
}

BOOST_AUTO_TEST_CASE(each_fit_takes_its_own_hole) {
  const auto hole_taken = [](auto&& heap, std::size_t request) {
    return heap.index_of(heap.malloc(request));
  };
  BOOST_TEST(hole_taken(tagged_like<Implicit>(kFourHoles), 32) == 2);
  BOOST_TEST(hole_taken(tagged_like<ExplicitFirst>(kFourHoles), 32) == 6);
  BOOST_TEST(hole_taken(tagged_like<ExplicitSecond>(kFourHoles), 48) == 2);
  BOOST_TEST(hole_taken(tagged_like<ExplicitSecond>(kFourHoles), 72) == 2);
  BOOST_TEST(hole_taken(tagged_like<ExplicitBest>(kFourHoles), 32) == 4);
  BOOST_TEST(hole_taken(tagged_like<Tlsf>(kFourHoles), 32) == 4);
}

BOOST_AUTO_TEST_CASE(next_fit_resumes_and_wraps_round) {
  auto heap = tagged_like<ExplicitNext>(kFourHoles);
  BOOST_TEST(heap.index_of(heap.malloc(40)) == 6);
  heap.free_block(6);
  BOOST_TEST(heap.lists() == "free: 64 48 80 32");
  BOOST_TEST(heap.index_of(heap.malloc(40)) == 4);
  BOOST_TEST(heap.index_of(heap.malloc(72)) == 2);
  BOOST_TEST(heap.index_of(heap.malloc(56)) == 6);
}

BOOST_AUTO_TEST_CASE(new_memory_merges_with_a_free_last_block) {
  auto heap = tagged_like("used:4000 free:64");
  BOOST_TEST(heap.index_of(heap.malloc(100)) == 1);
  BOOST_TEST(heap.picture() == "used:4000 used:112 free:4048");
  heap.malloc(10'000);
  heap.release();
  BOOST_TEST(heap.os.calls() == "break 4096, break 10064, break -18256");
}

BOOST_AUTO_TEST_CASE_TEMPLATE(a_foreign_break_starts_a_segment, H, TagFormats) {
  auto heap = tagged_like<H>("used:4000 free:64");
  heap.os.move_break(5);
  void* payload = heap.malloc(120);
  BOOST_TEST(heap.picture() == "used:4000 free:64 | used:128 free:3920");
  heap.free(payload);
  heap.os.calls();
  BOOST_TEST(heap.malloc(4000) == payload);
  BOOST_TEST(heap.os.calls() == "");
}

BOOST_AUTO_TEST_CASE_TEMPLATE(realloc_stays_in_place_when_it_can, H, TagFormats) {
  auto heap = tagged_like<H>("used:64 free:160 used:3840");
  BOOST_TEST(heap.realloc(heap.blocks[0], 120) == heap.blocks[0]);
  BOOST_TEST(heap.picture() == "used:128 free:96 used:3840");
  BOOST_TEST(heap.realloc(heap.blocks[0], 24) == heap.blocks[0]);
  BOOST_TEST(heap.picture() == "used:32 free:192 used:3840");
  BOOST_TEST(heap.realloc(heap.blocks[0], 232) != heap.blocks[0]);
  BOOST_TEST(heap.picture() == "free:224 used:3840 used:240 free:3856");
}

BOOST_AUTO_TEST_CASE(aligned_allocation_gives_back_both_ends) {
  TestHeap<ExplicitFirst> heap;
  BOOST_TEST(heap.offset_of(heap.aligned(256, 100)) == 256);
  BOOST_TEST(heap.picture() == "free:224 used:112 free:3728");
}

BOOST_AUTO_TEST_CASE(tlsf_classes_cover_every_size_once) {
  using Lists = TwoLevelLists<FooterWhenFree>;
  for (std::size_t size_class = 0; Lists::smallest_in(size_class) < Tlsf::kLargestRequest;
       ++size_class) {
    BOOST_TEST_REQUIRE(Lists::class_of(Lists::smallest_in(size_class)) == size_class);
    BOOST_TEST_REQUIRE(Lists::class_of(Lists::smallest_in(size_class + 1) - 1) == size_class);
  }
}

BOOST_AUTO_TEST_CASE(tlsf_passes_over_a_class_in_which_some_blocks_are_too_small) {
  auto heap = tagged_like<Tlsf>("free:1040 used:32 free:2048 used:944");
  BOOST_TEST(heap.index_of(heap.malloc(1032)) == 2);
  BOOST_TEST(heap.index_of(heap.malloc(1016)) == 0);
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace heapvet::test
