#include "allocators/fenced/heaps.hpp"
#include "tests/allocators/test_heap.hpp"

namespace heapvet::test {
namespace {

/// A heap of one small chunk: 4032 bytes of blocks.
template <Heap H>
TestHeap<H> fenced_like(const std::string& picture) {
  return {{4096}, H::kHeader, picture};
}

using SingleListHeaps = std::tuple<FencedBasic, FencedTagged>;
using FencedHeaps = std::tuple<FencedBasic, FencedTagged, Segregated>;

struct Cell {
  void* first;
  void* second;
};

Cell* new_cell(Allocator<Collected>& heap, void* first = nullptr, void* second = nullptr) {
  return new (heap.malloc(sizeof(Cell))) Cell{first, second};
}

std::size_t blocks_in_use(Allocator<Collected>& allocator) {
  std::size_t count = 0;
  const Collected& heap = allocator.heap();
  for (auto* block = heap.first_block(); block != nullptr; block = heap.next_block(block)) {
    count += heap.is_free(block) ? 0 : 1;
  }
  return count;
}

[[gnu::noinline]] void drop_cells(Allocator<Collected>& heap, int count) {
  while (count-- != 0) new_cell(heap);
}

/// Returns whether both cells that only its frame holds are still in use.
[[gnu::noinline]] bool collect_while_holding_two(Allocator<Collected>& heap, const void* bottom) {
  Cell* volatile held = new_cell(heap, new_cell(heap));
  drop_cells(heap, 100);
  heap.heap().collect_from_stack(bottom);
  return !Collected::is_free(Collected::block_of(held)) &&
         !Collected::is_free(Collected::block_of(held->first));
}

}  // namespace

BOOST_AUTO_TEST_SUITE(fenced_chunks)

BOOST_AUTO_TEST_CASE_TEMPLATE(a_merged_block_keeps_a_neighbours_place, H, SingleListHeaps) {
  const auto after_freeing = [](std::size_t block) {
    auto heap = fenced_like<H>(
        "free:48 used:64 free:96 used:56 used:72 used:56 free:80 used:48 free:40 used:3472");
    BOOST_TEST(heap.lists() == "free: 40 80 96 48");
    heap.free_block(block);
    return heap.check() ? heap.picture() : heap.lists();
  };
  BOOST_TEST(after_freeing(4) == "free: 72 40 80 96 48");  // No free neighbour.
  BOOST_TEST(after_freeing(3) == "free: 40 80 152 48");    // The left one.
  BOOST_TEST(after_freeing(5) == "free: 40 136 96 48");    // The right one.
  BOOST_TEST(after_freeing(1) == "free: 40 80 208");       // Both.
}

BOOST_AUTO_TEST_CASE_TEMPLATE(the_user_gets_the_higher_part_of_the_best_fit, H, FencedHeaps) {
  auto heap = fenced_like<H>("free:200 used:48 free:400 used:3384");
  heap.malloc(96 - H::kHeader);
  BOOST_TEST(heap.picture() == "free:104 used:96 used:48 free:400 used:3384");
  heap.malloc(80 - H::kHeader);
  BOOST_TEST(heap.picture() == "used:104 used:96 used:48 free:400 used:3384");
}

BOOST_AUTO_TEST_CASE(a_block_moves_when_its_size_belongs_on_another_list) {
  auto heap = fenced_like<Segregated>("free:600 used:32 free:480 used:32 free:488 used:2400");
  BOOST_TEST(heap.lists() == "464: 480; 472+: 488 600");
  heap.malloc(400);
  BOOST_TEST(heap.lists() == "48: 64; 472+: 488 600");
  heap.malloc(500);
  BOOST_TEST(heap.lists() == "48: 64; 64: 80; 472+: 488");
}

BOOST_AUTO_TEST_CASE(a_second_chunk_of_64_mib_comes_only_when_nothing_fits) {
  TestHeap<Segregated> heap;
  heap.malloc(40 * kMiB);
  heap.malloc(24 * kMiB - 96);
  BOOST_TEST(heap.os.calls() == "map 67108864");
  BOOST_TEST(heap.malloc(1) != nullptr);
  BOOST_TEST(heap.os.calls() == "map 67108864");
  BOOST_TEST(!heap.check());
}

BOOST_AUTO_TEST_CASE(the_basic_rung_has_one_chunk) {
  auto heap = fenced_like<FencedBasic>("used:4032");
  BOOST_TEST(heap.malloc(1) == nullptr);
  BOOST_TEST(heap.os.calls() == "");
}

BOOST_AUTO_TEST_CASE_TEMPLATE(the_largest_request_fills_128_mib, H, FencedHeaps) {
  const std::size_t largest = 128 * kMiB - 64 - H::kHeader;
  TestHeap<H> heap;
  BOOST_TEST(heap.malloc(largest + 1) == nullptr);
  auto* bytes = static_cast<char*>(heap.malloc(largest));
  BOOST_TEST_REQUIRE(static_cast<void*>(bytes) != nullptr);
  bytes[0] = bytes[largest - 1] = 1;
  BOOST_TEST(heap.picture() == "used:134217664");
  BOOST_TEST(heap.os.calls() == "map 134217728");
}

BOOST_AUTO_TEST_CASE(free_ignores_what_is_in_no_chunk) {
  TestHeap<FencedTagged> heap({4096});
  int local = 0;
  heap.free(&local);
  heap.malloc(8);
  heap.free(&local);
  heap.free(nullptr);
  BOOST_TEST(heap.picture() == "free:4000 used:32");
}

BOOST_AUTO_TEST_CASE(the_walk_crosses_chunks_and_skips_fenceposts) {
  TestHeap<Segregated> allocator({4096});
  void* payload = allocator.malloc(3000);
  allocator.malloc(3000);
  const Segregated& heap = allocator.heap();
  std::string walked;
  for (auto* block = heap.first_block(); block != nullptr; block = heap.next_block(block)) {
    walked += (heap.is_free(block) ? " free:" : " used:") + std::to_string(heap.block_size(block));
  }
  BOOST_TEST(walked == " free:1016 used:3016 free:1016 used:3016");
  BOOST_TEST(heap.block_size(heap.block_of(payload)) == 3016);
}

BOOST_AUTO_TEST_SUITE_END()
BOOST_AUTO_TEST_SUITE(collector)

BOOST_AUTO_TEST_CASE(it_follows_interior_pointers_and_frees_unreachable_cycles) {
  TestHeap<Collected> heap({4096});
  Cell* leaf = new_cell(heap);
  Cell* ring = new_cell(heap);
  ring->first = new_cell(heap, ring, leaf);
  Cell* root = new_cell(heap, nullptr, after(leaf, 15));
  leaf->first = root;

  heap.heap().collect(std::vector<void*>{&root->second});
  BOOST_TEST(heap.picture() == "free:3904 used:32 free:64 used:32");
  heap.heap().collect({});
  BOOST_TEST(heap.picture() == "free:4032");
}

BOOST_AUTO_TEST_CASE(a_pointer_finds_its_own_block_among_any_number) {
  for (std::size_t count = 1; count <= 12; ++count) {
    for (std::size_t kept = 0; kept < count; ++kept) {
      TestHeap<Collected> heap({4096});
      std::vector<Cell*> cells(count);
      for (Cell*& cell : cells) cell = new_cell(heap);
      heap.heap().collect(std::vector<void*>{before(cells[kept], 16), after(cells[kept], 15)});
      const Extent survivor{address_of(cells[kept]), sizeof(Cell)};
      BOOST_TEST_REQUIRE(!heap.check());
      BOOST_TEST_REQUIRE(!check_payloads(heap.view(), {&survivor, 1}, false, true));
    }
  }
}

BOOST_AUTO_TEST_CASE(old_pointers_in_reused_memory_and_in_slack_keep_nothing) {
  TestHeap<Collected> heap({4096});
  Cell* garbage = new_cell(heap);
  void* shrunk = heap.realloc(new_cell(heap, nullptr, garbage), 8);
  heap.free(static_cast<void**>(std::fill_n(static_cast<void**>(heap.malloc(64)), 8, garbage)) - 8);
  heap.heap().collect(std::vector<void*>{shrunk, heap.malloc(64)});
  BOOST_TEST(heap.picture() == "free:3888 used:80 used:32 free:32");
}

BOOST_AUTO_TEST_CASE(a_chain_of_a_million_blocks_needs_no_stack_and_no_memory) {
  TestHeap<Collected> heap;
  Cell* head = nullptr;
  for (int count = 0; count < 1'000'000; ++count) head = new_cell(heap, head);
  drop_cells(heap, 10);
  heap.os.calls();
  heap.heap().collect(std::vector<void*>{head});
  BOOST_TEST(heap.os.calls() == "");
  BOOST_TEST(blocks_in_use(heap) == 1'000'000);
}

BOOST_AUTO_TEST_CASE(the_real_stack_keeps_what_it_holds_and_little_else) {
  TestHeap<Collected> heap;
  BOOST_TEST(collect_while_holding_two(heap, __builtin_frame_address(0)));
  BOOST_TEST(blocks_in_use(heap) < 10);
  BOOST_TEST(!heap.check());
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace heapvet::test
