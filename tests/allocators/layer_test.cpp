#include "allocators/arena/buddy.hpp"
#include "allocators/arena/pool.hpp"
#include "allocators/arena/salami.hpp"
#include "allocators/arena/suballocator.hpp"
#include "allocators/fenced/heaps.hpp"
#include "allocators/paged/bibop.hpp"
#include "allocators/tagged/heaps.hpp"
#include "tests/allocators/test_heap.hpp"

// The collector must see the locals, and the reports that tests provoke need no source lines.
extern "C" const char* __asan_default_options() {
  return "detect_stack_use_after_return=0:symbolize=0:detect_leaks=0";
}

namespace heapvet::test {
namespace {

using EachFormat = std::tuple<ExplicitFirst, Tlsf, FencedBasic, Collected, Bibop, Suballocator,
                              Salami, Pool, Fibonacci>;
using GrowingHeaps = std::tuple<ExplicitFirst, Tlsf, FencedBasic, Collected, Bibop>;

bool asan_reports_write_to(void* byte) {
  const Ending ending = in_child_process([&] { *static_cast<volatile char*>(byte) = 1; });
  return ending.error_output.find("ERROR: AddressSanitizer") != std::string::npos;
}

bool fails_with(int error, const void* payload) {
  return payload == nullptr && std::exchange(errno, 0) == error;
}

}  // namespace

BOOST_AUTO_TEST_SUITE(shared_layer)

BOOST_AUTO_TEST_CASE_TEMPLATE(impossible_requests_fail_and_change_nothing, H, EachFormat) {
  TestHeap<H> heap;
  void* kept = std::memcpy(heap.malloc(5), "kept", 5);
  const std::string before = heap.picture();
  heap.os.calls();
  errno = 0;
  for (const std::size_t size : {SIZE_MAX, SIZE_MAX - 15, SIZE_MAX - 4095, SIZE_MAX / 2 + 1}) {
    BOOST_TEST(fails_with(ENOMEM, heap.malloc(size)));
    BOOST_TEST(fails_with(ENOMEM, heap.realloc(kept, size)));
    BOOST_TEST(fails_with(ENOMEM, heap.calloc(2, size)));
    BOOST_TEST(fails_with(ENOMEM, heap.aligned(4096, size)));
    BOOST_TEST(fails_with(ENOMEM, heap.aligned(SIZE_MAX / 2 + 1, size)));
  }
  BOOST_TEST(fails_with(EINVAL, heap.aligned(48, 1)));
  BOOST_TEST(fails_with(0, heap.malloc(0)));
  BOOST_TEST(heap.os.calls() == "");

  heap.os.grants_left = 0;
  BOOST_TEST(fails_with(ENOMEM, heap.realloc(kept, 100 * kMiB)));
  BOOST_TEST(heap.picture() == before);
  BOOST_TEST(static_cast<const char*>(kept) == "kept");
}

BOOST_AUTO_TEST_CASE_TEMPLATE(nothing_is_served_after_release, H, EachFormat) {
  TestHeap<H> heap;
  const Extent payload{address_of(heap.malloc(8)), 8};
  heap.release();
  BOOST_TEST(!heap.os.granted(payload));
  BOOST_TEST(heap.malloc(8) == nullptr);
  BOOST_TEST(heap.picture() == "");
  heap.init();
  BOOST_TEST(heap.malloc(8) != nullptr);
}

BOOST_AUTO_TEST_CASE_TEMPLATE(an_aligned_payload_is_a_payload_like_any_other, H, EachFormat) {
  TestHeap<H> heap({256 * kKiB, 32 * kKiB});
  for (const std::size_t alignment : {32, 1024, 4096, 16384}) {
    void* payload = heap.aligned(alignment, 5);
    BOOST_TEST_REQUIRE(payload != nullptr);
    BOOST_TEST(address_of(payload) % alignment == 0);
    payload = heap.realloc(std::memcpy(payload, "kept", 5), 3000);
    BOOST_TEST(static_cast<const char*>(payload) == "kept");
    BOOST_TEST(heap.free(payload));
    BOOST_TEST(!heap.check());
    BOOST_TEST(!check_payloads(heap.view(), {}, false));
  }
}

BOOST_AUTO_TEST_CASE_TEMPLATE(a_growing_heap_can_align_everything_to_16, H, GrowingHeaps) {
  TestHeap<H> heap({0, 16});
  for (std::size_t size = 1; size < 300; size += 7) {
    BOOST_TEST_REQUIRE(address_of(heap.malloc(size)) % 16 == 0);
  }
}

BOOST_AUTO_TEST_CASE_TEMPLATE(asan_reports_overflow_and_use_after_free, H, EachFormat) {
  TestHeap<H> heap;
  heap.malloc(16);  // Keeps a page mapped.
  void* odd = heap.malloc(13);
  void* exact = heap.malloc(16);
  BOOST_TEST(!asan_reports_write_to(after(odd, 12)));
  BOOST_TEST(asan_reports_write_to(after(odd, 13)));
  BOOST_TEST(asan_reports_write_to(after(exact, 16)));
  heap.free(exact);
  BOOST_TEST(asan_reports_write_to(exact));
}

BOOST_AUTO_TEST_CASE(asan_reports_a_use_after_collection_or_shrinking) {
  TestHeap<Collected> heap;
  void* garbage = heap.malloc(16);
  void* shrunk = heap.realloc(heap.malloc(200), 8);
  heap.heap().collect({&shrunk, 1});
  BOOST_TEST(asan_reports_write_to(garbage));
  BOOST_TEST(asan_reports_write_to(after(shrunk, 100)));
}

BOOST_AUTO_TEST_CASE(usable_size_opens_the_slack) {
  TestHeap<Bibop> heap;
  void* payload = heap.malloc(33);
  BOOST_TEST(heap.usable_size(payload) == 64);
  BOOST_TEST(!asan_reports_write_to(after(payload, 63)));
}

BOOST_AUTO_TEST_SUITE_END()
BOOST_AUTO_TEST_SUITE(bibop)

BOOST_AUTO_TEST_CASE(a_page_is_mapped_when_none_has_room_and_unmapped_when_empty) {
  TestHeap<Bibop> heap;
  std::vector<void*> objects(4);
  for (void*& object : objects) object = heap.malloc(513);
  BOOST_TEST(heap.os.calls() == "map 4096, map 4096");
  BOOST_TEST(heap.picture() == "used:1024 free:2048 | used:1024 used:1024 used:1024");

  heap.free(objects[1]);
  BOOST_TEST(heap.malloc(1024) == objects[1]);
  heap.free(objects[3]);
  BOOST_TEST(heap.os.calls() == "unmap 4096");
  BOOST_TEST(heap.picture() == "used:1024 used:1024 used:1024");
}

BOOST_AUTO_TEST_CASE(a_large_object_has_a_mapping_of_its_own) {
  TestHeap<Bibop> heap;
  for (const std::size_t request : {1025, 4048, 4049}) heap.free(heap.malloc(request));
  BOOST_TEST(heap.os.calls() == "map 4096, unmap 4096, map 4096, unmap 4096, map 8192, unmap 8192");
}

BOOST_AUTO_TEST_SUITE_END()
BOOST_AUTO_TEST_SUITE(real_os)

BOOST_AUTO_TEST_CASE(it_knows_exactly_what_is_granted) {
  RealOs os;
  const Address start = address_of(os.move_break(100));
  BOOST_TEST(os.granted({start, 100}));
  BOOST_TEST(!os.granted({start, 101}));
  BOOST_TEST(os.move_break(-101) == nullptr);
  BOOST_TEST(os.move_break(PTRDIFF_MAX) == nullptr);

  const auto page = static_cast<Bytes>(sysconf(_SC_PAGESIZE));
  const Address pages = address_of(os.map(3 * page));
  os.unmap(pointer_to(pages + page), page);
  BOOST_TEST(os.granted({pages, page}));
  BOOST_TEST(os.granted({pages + 2 * page, page}));
  BOOST_TEST(!os.granted({pages, page + 1}));
  BOOST_TEST(!os.granted({pages, ~Bytes{0}}));
  BOOST_TEST(os.map(SIZE_MAX) == nullptr);
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace heapvet::test
