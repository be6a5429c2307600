// The references on their own, told by hand what a subject did.

#include <boost/test/unit_test.hpp>
#include <utility>

#include "invariants/model/model.hpp"

namespace heapvet {
namespace {

constexpr Address kHeapAt = 0x100000;
constexpr Address kSecondAt = 0x200000;
constexpr Address kThirdAt = 0x300000;

using OsCalls = std::vector<OsCall>;
OsCall mapped(std::int64_t bytes, Address at) { return {OsCall::Kind::Map, bytes, at}; }
OsCall unmapped(std::int64_t bytes, Address at) { return {OsCall::Kind::Unmap, bytes, at}; }
OsCall borrowed(std::int64_t bytes, Address at) { return {OsCall::Kind::Borrow, bytes, at}; }
OsCall moved_break(std::int64_t bytes, Address at) { return {OsCall::Kind::MoveBreak, bytes, at}; }

/// Each call answers with the name of the rule that it broke, or "ok".
class Told {
 public:
  explicit Told(const ModelChoice& choice) : model_(make_model(choice)) { model_->reset(); }

  std::string init(Setup setup, const OsCalls& calls = {}, Bytes available = 0) {
    return judge({.kind = Event::Kind::Init, .setup = setup, .available = available}, calls);
  }
  std::string malloc(Bytes request, Address result, const OsCalls& calls = {}) {
    return judge({.kind = Event::Kind::Allocate, .request = request, .result = result}, calls);
  }
  std::string free(Address payload, const OsCalls& calls = {}) {
    return judge({.kind = Event::Kind::Free, .old_payload = {payload, 1}}, calls);
  }

  std::string picture() const {
    HeapView view;
    model_->view(view);
    std::string picture;
    for (const BlockView& block : view.blocks) {
      if (block.state == BlockState::Fence) continue;
      picture += (block.is_free() ? " free:" : " used:") + std::to_string(block.extent.size);
    }
    return picture.substr(1);
  }

  std::string message;
  const HeapView* shown_after = nullptr;

 private:
  std::string judge(Event event, const OsCalls& calls) {
    event.os_calls = calls;
    event.after = shown_after;
    const Judgement judgement = model_->judge(event);
    if (!judgement) return "ok";
    message = judgement->message;
    return std::string(judgement->rule->name);
  }

  std::unique_ptr<Model> model_;
};

/// Free chunks of 108 bytes at 0, 208 at 124 and 108 at 348, with small chunks in use between.
Told suballocator_with_holes(std::map<std::string, std::int64_t> parameters = {}) {
  parameters["check_os"] = 0;
  Told heap({"suballocator", parameters});
  BOOST_REQUIRE(heap.init({4096}, {borrowed(4096, kHeapAt)}) == "ok");
  Address chunk = kHeapAt;
  for (const Bytes request : {100, 8, 200, 8, 100, 8}) {
    BOOST_REQUIRE(heap.malloc(request, chunk + 8) == "ok");
    chunk += request + 8;
  }
  for (const Bytes offset : {8, 132, 356}) BOOST_REQUIRE(heap.free(kHeapAt + offset) == "ok");
  return heap;
}

/// A page that holds `count` objects of 1024 bytes, the first at `offset`.
void fill_bibop_page(Told& heap, Address page, Bytes offset, int count = 3) {
  BOOST_REQUIRE(heap.malloc(1024, page + offset, {mapped(4096, page)}) == "ok");
  for (int object = 1; object < count; ++object) {
    BOOST_REQUIRE(heap.malloc(1024, page + offset + 1024 * object) == "ok");
  }
}

}  // namespace

BOOST_AUTO_TEST_SUITE(suballocator_reference)

BOOST_AUTO_TEST_CASE(gives_the_published_heaps) {
  Told heap({"suballocator"});
  const std::int64_t side_array = 1250 * sizeof(void*);
  BOOST_TEST(heap.init({10000}, {borrowed(10000, kHeapAt), borrowed(side_array, kSecondAt)}) ==
             "ok");
  BOOST_TEST(heap.malloc(100, kHeapAt + 8) == "ok");
  BOOST_TEST(heap.malloc(200, kHeapAt + 116) == "ok");
  BOOST_TEST(heap.malloc(300, kHeapAt + 324) == "ok");
  BOOST_TEST(heap.picture() == "used:108 used:208 used:308 free:9376");
  heap.free(kHeapAt + 324);
  heap.free(kHeapAt + 8);
  BOOST_TEST(heap.picture() == "free:108 used:208 free:9684");
  heap.free(kHeapAt + 116);
  BOOST_TEST(heap.picture() == "free:10000");
}

BOOST_AUTO_TEST_CASE(puts_its_own_choice_beside_a_looser_fit) {
  Told heap = suballocator_with_holes();
  BOOST_TEST(heap.malloc(100, kHeapAt + 132) == "not-best-fit");
  BOOST_TEST(heap.message ==
             "the reference serves a request of 100 bytes at offset 8, from a free block of 108; "
             "this allocator at offset 132, from one of 208");
  BOOST_TEST(heap.picture().starts_with("used:108 used:16 free:208"));
}

BOOST_AUTO_TEST_CASE(a_tie_goes_to_the_lowest_unless_the_lab_leaves_it_open) {
  BOOST_TEST(suballocator_with_holes().malloc(100, kHeapAt + 356) == "wrong-placement");
  BOOST_TEST(suballocator_with_holes({{"any_tie", 1}}).malloc(100, kHeapAt + 356) == "ok");
  BOOST_TEST(suballocator_with_holes({{"any_tie", 1}}).malloc(100, kHeapAt + 132) ==
             "not-best-fit");
}

BOOST_AUTO_TEST_CASE(an_exact_fit_is_taken_unless_the_lab_leaves_it_open) {
  const auto verdict = [](Address offset) {
    return suballocator_with_holes({{"open_exact_fit", 1}}).malloc(100, kHeapAt + offset);
  };
  BOOST_TEST(verdict(8) == "ok");
  BOOST_TEST(verdict(132) == "ok");
  BOOST_TEST(suballocator_with_holes({{"open_exact_fit", 1}}).malloc(96, kHeapAt + 132) ==
             "not-best-fit");
}

BOOST_AUTO_TEST_CASE(a_rest_of_32_is_split_off_unless_the_lab_leaves_it_open) {
  HeapView kept_whole;
  kept_whole.blocks.push_back({.extent = {kHeapAt, 108}, .payload = {kHeapAt + 8, 100}});
  const auto verdict = [&](std::int64_t open, Bytes request) {
    Told heap = suballocator_with_holes({{"open_threshold", open}});
    heap.shown_after = &kept_whole;
    return heap.malloc(request, kHeapAt + 8);
  };
  BOOST_TEST(verdict(0, 72) == "ok");
  BOOST_TEST(verdict(0, 68) == "wrong-split");
  BOOST_TEST(verdict(1, 68) == "ok");
  BOOST_TEST(verdict(1, 64) == "wrong-split");
}

BOOST_AUTO_TEST_CASE(predicts_each_null) {
  BOOST_TEST(suballocator_with_holes().malloc(3616, 0) == "wrong-null");
  BOOST_TEST(suballocator_with_holes().malloc(3617, 0) == "ok");
  BOOST_TEST(suballocator_with_holes().malloc(0, kHeapAt + 8) == "wrong-null");
}

BOOST_AUTO_TEST_SUITE_END()

BOOST_AUTO_TEST_SUITE(bibop_reference)

BOOST_AUTO_TEST_CASE(allows_any_free_object_of_the_head_page) {
  Told heap({"bibop"});
  BOOST_TEST(heap.malloc(64, kHeapAt + 48 + 5 * 64, {mapped(4096, kHeapAt)}) == "ok");
  BOOST_TEST(heap.malloc(33, kHeapAt + 48) == "ok");
  BOOST_TEST(heap.malloc(64, kHeapAt + 48 + 72) == "wrong-placement");
}

BOOST_AUTO_TEST_CASE(the_page_that_last_gained_room_is_used_next) {
  for (const std::int64_t any_page : {0, 1}) {
    Told heap({"bibop", {{"any_page", any_page}}});
    fill_bibop_page(heap, kHeapAt, 48);
    fill_bibop_page(heap, kSecondAt, 48, 2);
    heap.free(kHeapAt + 48);
    BOOST_TEST(heap.malloc(1024, kSecondAt + 48 + 2048) == (any_page ? "ok" : "wrong-placement"));
  }
}

BOOST_AUTO_TEST_CASE(an_open_layout_is_learnt_but_a_half_empty_page_is_not_full) {
  Told heap({"bibop", {{"open_layout", 1}}});
  fill_bibop_page(heap, kHeapAt, 1024);
  fill_bibop_page(heap, kSecondAt, 1024, 2);
  BOOST_TEST(heap.malloc(1024, kThirdAt + 1024, {mapped(4096, kThirdAt)}) == "needless-growth");

  Told wasteful({"bibop", {{"open_layout", 1}}});
  fill_bibop_page(wasteful, kHeapAt, 64, 2);
  BOOST_TEST(wasteful.malloc(1024, kSecondAt + 64, {mapped(4096, kSecondAt)}) == "needless-growth");
}

BOOST_AUTO_TEST_CASE(an_empty_page_goes_back_unless_the_lab_leaves_it_open) {
  Told strict({"bibop"});
  fill_bibop_page(strict, kHeapAt, 48, 1);
  BOOST_TEST(strict.free(kHeapAt + 48) == "wrong-os-call");
  BOOST_TEST(strict.message ==
             "the reference unmaps 4096 bytes; this allocator does not call the OS");

  Told lenient({"bibop", {{"may_keep_empty", 1}}});
  fill_bibop_page(lenient, kHeapAt, 48, 1);
  BOOST_TEST(lenient.free(kHeapAt + 48) == "ok");
  BOOST_TEST(lenient.malloc(1024, kHeapAt + 48) == "ok");
  BOOST_TEST(lenient.free(kHeapAt + 48, {unmapped(4096, kHeapAt)}) == "ok");
}

BOOST_AUTO_TEST_CASE(a_large_mapping_is_rounded_unless_the_lab_leaves_it_open) {
  const auto verdict = [](std::int64_t open, std::int64_t length) {
    Told heap({"bibop", {{"open_large_length", open}}});
    return heap.malloc(5000, kHeapAt + 48, {mapped(length, kHeapAt)});
  };
  BOOST_TEST(verdict(0, 8192) == "ok");
  BOOST_TEST(verdict(0, 5048) == "wrong-os-call");
  BOOST_TEST(verdict(1, 5048) == "ok");
  BOOST_TEST(verdict(1, 65536) == "wrong-os-call");
}

BOOST_AUTO_TEST_SUITE_END()

BOOST_AUTO_TEST_SUITE(other_references)

BOOST_AUTO_TEST_CASE(each_fit_takes_its_own_block) {
  // Holes of 208, 104, 56 and 304 bytes, from the head of the list; `implicit` meets 304 first.
  const std::map<std::string, Bytes> expected = {
      {"implicit", 32}, {"explicit-first", 568}, {"explicit-second", 440}, {"explicit-best", 360}};
  for (const auto& [name, offset] : expected) {
    Told heap({name});
    heap.init({});
    Address payload = kHeapAt + 32;
    OsCalls growth = {moved_break(4096, kHeapAt)};
    for (const Bytes block : {304, 24, 56, 24, 104, 24, 208, 24}) {
      BOOST_REQUIRE(heap.malloc(block - 8, payload, std::exchange(growth, {})) == "ok");
      payload += block;
    }
    for (const Bytes hole : {32, 360, 440, 568}) heap.free(kHeapAt + hole);
    BOOST_TEST(heap.malloc(40, kHeapAt + offset) == "ok", name << ": " << heap.message);
  }
}

BOOST_AUTO_TEST_CASE(a_fenced_chunk_gives_its_higher_part) {
  const auto verdict = [](Bytes offset) {
    Told heap({"segregated"});
    heap.init({4096});
    return heap.malloc(16, kHeapAt + offset, {mapped(4096, kHeapAt)});
  };
  BOOST_TEST(verdict(4096 - 32 - 16) == "ok");
  BOOST_TEST(verdict(32 + 16) == "wrong-split");
}

BOOST_AUTO_TEST_CASE(fibonacci_blocks_split_and_merge_but_top_blocks_stay_apart) {
  Told heap({"fibonacci"});
  BOOST_TEST(heap.init({1000, 128}, {borrowed(1024, kHeapAt)}, 1000) == "wrong-capacity");
  heap = Told({"fibonacci"});
  BOOST_TEST(heap.init({1280, 128}, {borrowed(1280, kHeapAt)}, 1280) == "ok");
  BOOST_TEST(heap.malloc(300, kHeapAt + 16) == "ok");
  BOOST_TEST(heap.picture() == "used:384 free:256 free:384 free:256");
  heap.free(kHeapAt + 16);
  BOOST_TEST(heap.picture() == "free:1024 free:256");
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace heapvet
