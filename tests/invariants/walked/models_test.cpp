#include <array>
#include <boost/test/unit_test.hpp>
#include <sstream>

#include "invariants/model/model.hpp"

namespace heapvet {
namespace {

constexpr Address kWalkedBase = 0x100000;

/// One region from "free:108 used:208 fence:16", with all free blocks on one list from the highest.
HeapView walked_heap(const std::string& picture, Address start = kWalkedBase) {
  HeapView view;
  ListView& list = view.add_list("all");
  Address cursor = start;
  std::istringstream words(picture);
  for (std::string word; words >> word;) {
    const Extent extent{cursor, std::stoull(word.substr(word.find(':') + 1))};
    const BlockState state = word.starts_with("free")   ? BlockState::Free
                             : word.starts_with("used") ? BlockState::Used
                                                        : BlockState::Fence;
    view.blocks.push_back({extent, extent, state});
    if (state == BlockState::Free) list.members.insert(list.members.begin(), cursor);
    cursor = extent.end();
  }
  view.regions.push_back({{start, cursor - start}});
  return view;
}

/// A model, and the calls of a subject as a test states them.
class Judged {
 public:
  explicit Judged(const ModelChoice& choice) : model_(make_model(choice)) { model_->reset(); }

  /// `offset` is the payload's, from kWalkedBase; 0 is NULL. An empty picture is no view.
  std::string malloc(Bytes request, Bytes offset, const std::string& before = "",
                     const std::string& after = "", const std::vector<OsCall>& calls = {}) {
    const HeapView first = walked_heap(before);
    const HeapView second = walked_heap(after);
    return judge({.kind = Event::Kind::Allocate,
                  .request = request,
                  .result = offset == 0 ? 0 : kWalkedBase + offset,
                  .os_calls = calls,
                  .before = before.empty() ? nullptr : &first,
                  .after = after.empty() ? nullptr : &second});
  }

  std::string free(Bytes offset) {
    return judge({.kind = Event::Kind::Free, .old_payload = {kWalkedBase + offset, 1}});
  }

  /// The rule that is broken, or "ok".
  std::string judge(const Event& event) {
    const Judgement judgement = model_->judge(event);
    message = judgement ? judgement->message : "";
    return std::string(judgement ? judgement->rule->name : "ok");
  }

  std::string reference() const {
    HeapView view;
    model_->view(view);
    std::string picture;
    for (const BlockView& block : view.blocks) {
      picture += block.is_free()                   ? " free:"
                 : block.state == BlockState::Used ? " used:"
                                                   : " fence:";
      picture += std::to_string(block.extent.size);
    }
    return picture.empty() ? "" : picture.substr(1);
  }

  std::string message;

 private:
  std::unique_ptr<Model> model_;
};

std::vector<OsCall> maps(std::int64_t bytes, Bytes offset = 0) {
  return {{OsCall::Kind::Map, bytes, kWalkedBase + offset}};
}

/// Eight blocks of four words in real memory, all garbage, of which a collection keeps the first
/// `kept`. With `chained`, each holds a stale pointer to the next.
std::string collect_eight(std::size_t kept, bool chained) {
  std::array<std::array<std::uintptr_t, 4>, 8> blocks{};
  std::string picture;
  std::vector<Extent> garbage;
  for (std::size_t index = 0; index < blocks.size(); ++index) {
    if (chained && index != 0) blocks[index - 1][3] = address_of(&blocks[index][1]);
    picture += (index < kept ? " used:" : " free:") + std::to_string(sizeof blocks[0]);
    garbage.push_back({address_of(&blocks[index][1]), 1});
  }
  const HeapView after = walked_heap(picture, address_of(blocks.data()));
  return Judged({"conservative-collector"})
      .judge({.kind = Event::Kind::Collect, .garbage = garbage, .after = &after});
}

}  // namespace

BOOST_AUTO_TEST_SUITE(walked_models)

BOOST_AUTO_TEST_CASE(a_smaller_block_counts_only_if_the_subject_has_shown_that_it_fits) {
  Judged fit({"walked-fit"});
  BOOST_TEST(fit.malloc(8, 4040, "free:40 used:32 free:4000",
                        "free:40 used:32 free:3952 used:48") == "ok");
  BOOST_TEST(fit.reference() == "");
  BOOST_TEST(fit.malloc(8, 4048, "free:48 used:32 free:4000",
                        "free:48 used:32 free:3952 used:48") == "not-best-fit");
  BOOST_TEST(fit.message ==
             "the reference serves a request of 8 bytes from the free block of 48 bytes at offset "
             "0; this allocator takes the one of 4000 bytes at offset 80");
  BOOST_TEST(fit.reference() == "used:48 used:32 free:4000");
}

BOOST_AUTO_TEST_CASE(the_last_list_may_be_searched_for_the_first_fit_or_the_best) {
  const ModelChoice choice{"walked-fit",
                           {{"header", 16}, {"least_block", 32}, {"first_fit_from", 488}}};
  const std::string heap = "free:600 used:32 free:800 used:32 free:700";
  BOOST_TEST(Judged(choice).malloc(500, 100, heap) == "ok");
  BOOST_TEST(Judged(choice).malloc(500, 1700, heap) == "ok");
  BOOST_TEST(Judged(choice).malloc(500, 1000, heap) == "not-best-fit");
  BOOST_TEST(Judged(choice).malloc(8, 700, "free:64 used:32 free:700") == "not-best-fit");
}

BOOST_AUTO_TEST_CASE(growth_is_needless_but_a_side_table_is_not_growth) {
  const std::string heap = "free:4000 used:32";
  BOOST_TEST(Judged({"walked-fit"}).malloc(8, 9000, heap, "", maps(4096, 8192)) ==
             "needless-growth");
  BOOST_TEST(Judged({"walked-fit"}).malloc(8, 3990, heap, "", maps(4096, 8192)) == "ok");
  BOOST_TEST(Judged({"walked-fit"}).malloc(8, 0, heap) == "wrong-null");
  BOOST_TEST(Judged({"walked-fit"}).malloc(3990, 0, heap) == "ok");
}

BOOST_AUTO_TEST_CASE(an_index_kept_in_the_heap_may_take_the_best_block) {
  BOOST_TEST(Judged({"walked-fit"})
                 .malloc(8, 4048, "free:48 used:32 free:4000",
                         "used:48 used:32 free:3952 used:48") == "ok");
}

BOOST_AUTO_TEST_CASE(the_user_gets_the_higher_part_and_no_more_than_is_needed) {
  Judged split({"walked-split"});
  BOOST_TEST(split.malloc(8, 3984, "free:4000", "free:3968 used:32") == "ok");
  BOOST_TEST(split.malloc(8, 16, "free:200", "used:200") == "ok");
  BOOST_TEST(split.malloc(8, 16, "free:4000", "used:4000") == "wrong-split");
  BOOST_TEST(split.malloc(8, 16, "free:4000", "used:32 free:3968") == "wrong-split");
  BOOST_TEST(split.reference() == "free:3968 used:32");

  Judged fixed({"walked-split", {{"header", 16}, {"least_block", 32}}});
  BOOST_TEST(fixed.malloc(8, 16, "free:56", "used:56") == "ok");
  BOOST_TEST(fixed.malloc(8, 16, "free:64", "used:64") == "wrong-split");
  BOOST_TEST(fixed.malloc(16, 176, "free:200", "free:160 used:40") == "wrong-split");
}

BOOST_AUTO_TEST_CASE(the_side_of_a_split_shows_without_a_view) {
  Judged split({"walked-split"});
  BOOST_TEST(split.malloc(8, 32, "", "", maps(65536)) == "ok");
  BOOST_TEST(split.malloc(8, 64) == "wrong-split");
}

BOOST_AUTO_TEST_CASE(only_an_allocator_with_one_chunk_may_run_out) {
  const ModelChoice choice{"chunk-calls",
                           {{"chunk", 65536}, {"largest", 131000}, {"may_keep_to_one", 1}}};
  Judged one(choice);
  BOOST_TEST(one.malloc(40000, 20000, "", "", maps(65536)) == "ok");
  BOOST_TEST(one.malloc(40000, 0) == "ok");
  BOOST_TEST(one.malloc(100, 0) == "wrong-null");

  Judged two(choice);
  two.malloc(40000, 20000, "", "", maps(65536));
  two.malloc(40000, 100000, "", "", maps(65536, 70000));
  BOOST_TEST(two.malloc(131001, 0) == "ok");
  BOOST_TEST(two.malloc(40000, 0, "", "", {{OsCall::Kind::Map, 65536, 0}}) == "ok");
  BOOST_TEST(two.malloc(40000, 0) == "wrong-null");

  BOOST_TEST(Judged(choice).malloc(8, 64, "", "", std::vector(59, maps(65536)[0])) ==
             "needless-growth");
  BOOST_TEST(Judged(choice).malloc(0, 64) == "wrong-null");
  BOOST_TEST(Judged(choice).malloc(131000, 0, "", "", maps(131072)) == "wrong-null");
  BOOST_TEST(Judged(choice).malloc(70000, 64, "", "", maps(70064)) == "wrong-os-call");
}

BOOST_AUTO_TEST_CASE(chunks_that_touch_are_joined) {
  Judged joined({"joined-chunks"});
  BOOST_TEST(joined.malloc(8, 64, "", "fence:16 free:32 fence:16 fence:16 free:64 used:32 fence:16",
                           maps(128)) == "missed-merge");
  BOOST_TEST(joined.reference() == "fence:16 free:128 used:32 fence:16");
}

BOOST_AUTO_TEST_CASE(gaps_between_payloads_show_growth_and_fit) {
  const auto with_hole = [] {
    Judged gaps({"unwalked-gaps", {{"best", 1}}});
    gaps.malloc(8, 65500, "", "", maps(65536));
    gaps.malloc(2000, 63400);
    gaps.malloc(8, 63300);
    gaps.free(63400);
    return gaps;
  };
  BOOST_TEST(with_hole().malloc(100, 65300) == "ok");
  BOOST_TEST(with_hole().malloc(1900, 61300) == "ok");
  BOOST_TEST(with_hole().malloc(100, 63100) == "not-best-fit");
  BOOST_TEST(with_hole().malloc(100, 90000, "", "", maps(65536, 70000)) == "needless-growth");
}

BOOST_AUTO_TEST_CASE(a_collector_may_keep_some_garbage_or_all_that_stale_words_reach) {
  BOOST_TEST(collect_eight(8, false) == "garbage-kept");
  BOOST_TEST(collect_eight(7, false) == "garbage-kept");
  BOOST_TEST(collect_eight(5, false) == "ok");
  BOOST_TEST(collect_eight(8, true) == "ok");
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace heapvet
