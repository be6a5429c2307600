#include "allocators/arena/buddy.hpp"
#include "allocators/arena/pool.hpp"
#include "allocators/arena/salami.hpp"
#include "allocators/arena/suballocator.hpp"
#include "tests/allocators/test_heap.hpp"

namespace heapvet::test {

BOOST_AUTO_TEST_SUITE(suballocator)

BOOST_AUTO_TEST_CASE(published_region_sizes) {
  BOOST_TEST(TestHeap<Suballocator>({100}).picture() == "free:4096");
  BOOST_TEST(TestHeap<Suballocator>({5001}).picture() == "free:5004");

  TestHeap<Suballocator> heap({1000});
  heap.malloc(64);
  heap.malloc(32);
  BOOST_TEST(heap.picture() == "used:72 used:40 free:3984");
}

BOOST_AUTO_TEST_CASE(published_splits_and_merges) {
  TestHeap<Suballocator> heap({10000});
  void* a = heap.malloc(100);
  void* b = heap.malloc(200);
  void* c = heap.malloc(300);
  BOOST_TEST(heap.picture() == "used:108 used:208 used:308 free:9376");
  BOOST_TEST(heap.offset_of(a) == 8);
  BOOST_TEST(heap.offset_of(b) == 116);
  BOOST_TEST(heap.offset_of(c) == 324);

  heap.free(b);
  void* d = heap.malloc(200);
  BOOST_TEST(heap.picture() == "used:108 used:208 used:308 free:9376");
  BOOST_TEST(heap.offset_of(d) == 116);
  heap.free(c);
  heap.free(a);
  BOOST_TEST(heap.picture() == "free:108 used:208 free:9684");
  BOOST_TEST(before<Field<std::uint32_t>>(a, 8)->get() == 0xAAAAAAAA);
  BOOST_TEST(before<Field<std::uint32_t>>(d, 8)->get() == 0x55555555);
  heap.free(d);
  BOOST_TEST(heap.picture() == "free:10000");
}

BOOST_AUTO_TEST_CASE(published_hundred_small_requests) {
  TestHeap<Suballocator> heap({10000});
  std::string expected;
  for (int count = 0; count < 100; ++count) {
    heap.malloc(16);
    expected += "used:24 ";
  }
  BOOST_TEST(heap.picture() == expected + "free:7600");
}

BOOST_AUTO_TEST_CASE(it_takes_the_lowest_best_fit_and_splits_off_32_or_more) {
  TestHeap<Suballocator> heap({}, 8, "free:208 used:16 free:108 used:16 free:108 used:3640");
  heap.malloc(68);
  heap.malloc(69);
  BOOST_TEST(heap.picture() == "free:208 used:16 used:76 free:32 used:16 used:108 used:3640");
}

BOOST_AUTO_TEST_CASE(it_refuses_all_but_a_live_payload) {
  TestHeap<Suballocator> heap({}, 8, "free:108 used:208 free:3780");
  heap.heap().on_bad_free = [] {};
  const std::uint32_t imitation[] = {0x55555555, 40};
  std::memcpy(heap.blocks[1], imitation, sizeof imitation);
  int local = 0;
  for (void* bad : std::vector<void*>{nullptr, after(heap.blocks[1], 8), heap.blocks[0], &local}) {
    BOOST_TEST(!heap.free(bad));
  }
  BOOST_TEST(heap.picture() == "free:108 used:208 free:3780");
}

BOOST_AUTO_TEST_CASE(by_default_a_bad_free_ends_the_program) {
  const Ending ending = in_child_process([] { TestHeap<Suballocator>().free(nullptr); });
  BOOST_TEST(ending.status == 1);
  BOOST_TEST(ending.error_output == "Attempt to free unallocated chunk\n");
}

BOOST_AUTO_TEST_CASE(a_refused_array_does_not_leak_the_region) {
  LoggingOs os;
  os.grants_left = 1;
  BOOST_TEST(!Allocator<Suballocator>(os).init());
  BOOST_TEST(os.calls() == "borrow 4096, borrow 4096, give back");
}

BOOST_AUTO_TEST_SUITE_END()
BOOST_AUTO_TEST_SUITE(buddy_systems)

BOOST_AUTO_TEST_CASE(init_reports_the_bytes_made_available) {
  TestHeap<Buddy> heap;
  BOOST_TEST(heap.init().value() == 512 * kKiB);
  BOOST_TEST(heap.init({1000, 100}).value() == 1024);
  BOOST_TEST(!heap.init({SIZE_MAX, 0}));
  BOOST_TEST(heap.malloc(1) == nullptr);
}

BOOST_AUTO_TEST_CASE(salami_never_takes_a_slice_back) {
  TestHeap<Salami> heap({512});
  heap.free(heap.malloc(113));
  heap.free(heap.malloc(112));
  BOOST_TEST(heap.picture() == "used:256 used:128 free:128");
  BOOST_TEST(heap.malloc(113) == nullptr);
}

BOOST_AUTO_TEST_CASE(the_pool_serves_one_block_at_most_and_reuses_the_last_freed) {
  TestHeap<Pool> heap({384}, 16, "free:128 free:128 used:128");
  BOOST_TEST(heap.malloc(113) == nullptr);
  BOOST_TEST(heap.index_of(heap.malloc(112)) == 1);
  BOOST_TEST(heap.index_of(heap.malloc(1)) == 0);
  BOOST_TEST(heap.malloc(1) == nullptr);
}

BOOST_AUTO_TEST_CASE(binary_blocks_merge_with_their_buddy_only) {
  TestHeap<Buddy> heap({1024}, 16, "used:128 free:128 free:128 used:128 free:512");
  heap.free_block(0);
  BOOST_TEST(heap.picture() == "free:256 free:128 used:128 free:512");
  heap.free_block(3);
  BOOST_TEST(heap.picture() == "free:1024");
}

BOOST_AUTO_TEST_CASE(top_blocks_never_merge) {
  TestHeap<Buddy> binary({13 * 128});
  for (const std::size_t request : {1000, 500, 100}) binary.free(binary.malloc(request));
  BOOST_TEST(binary.picture() == "free:1024 | free:512 | free:128");

  TestHeap<Fibonacci> fibonacci({12 * 128});
  for (const std::size_t request : {1000, 300, 100}) fibonacci.free(fibonacci.malloc(request));
  BOOST_TEST(fibonacci.picture() == "free:1024 | free:384 | free:128");
}

BOOST_AUTO_TEST_CASE(fibonacci_blocks_split_unevenly_and_restore_their_parent) {
  TestHeap<Fibonacci> heap({8 * 128});
  void* one = heap.malloc(1);
  BOOST_TEST(heap.picture() == "used:128 free:128 free:128 free:256 free:384");
  void* two = heap.malloc(200);
  void* another_two = heap.malloc(200);
  BOOST_TEST(heap.picture() == "used:128 free:128 free:128 used:256 used:256 free:128");
  heap.free(one);
  heap.free(another_two);
  BOOST_TEST(heap.picture() == "free:384 used:256 free:384");
  heap.free(two);
  BOOST_TEST(heap.picture() == "free:1024");
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace heapvet::test
