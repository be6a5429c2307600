#include <bit>
#include <boost/test/unit_test.hpp>
#include <random>
#include <set>

#include "invariants/model/model.hpp"

namespace heapvet {
namespace {

constexpr Address kPaperStart = 0x10000;

/// Every choice that ece650 leaves to the student, and four mistakes.
struct PaperDesign {
  Bytes header = 24;
  Bytes footer = 0;
  Bytes rounding = 1;  ///< 0 rounds up to a power of two.
  Bytes least_rest = 32;
  Bytes chunk = 1;
  bool gives_higher_part = false;
  bool merges = true;
  bool splits = true;
  bool best_fit = true;
  bool counts_headers = true;  ///< In the free space that it reports.
  bool merge_loses_header = false;
};

/// An allocator that only does the arithmetic, and tells the models what it did.
class PaperHeap {
 public:
  explicit PaperHeap(const PaperDesign& design) : design_(design) {
    models_.push_back(make_model({"free-stretches", {{"best", 1}}}));
    models_.push_back(make_model({"statistics", {}}));
  }

  Extent allocate(Bytes request) {
    const Bytes need =
        design_.header + design_.footer +
        (design_.rounding == 0 ? std::bit_ceil(request) : round_up(request, design_.rounding));
    std::vector<OsCall> calls;
    if (find(need) == free_.end()) {
      const Bytes growth = round_up(need, design_.chunk);
      calls.push_back({OsCall::Kind::MoveBreak, static_cast<std::int64_t>(growth), top_});
      list({top_, growth});
      top_ += growth;
    }
    Extent block = {find(need)->first, find(need)->second};
    free_.erase(block.start);
    if (const Bytes rest = block.size - need; design_.splits && rest >= design_.least_rest) {
      free_[design_.gives_higher_part ? block.start : block.start + need] = rest;
      block = {design_.gives_higher_part ? block.start + rest : block.start, need};
    }
    const Address payload = block.start + design_.header;
    used_[payload] = block;
    tell({.kind = Event::Kind::Allocate, .request = request, .result = payload, .os_calls = calls});
    return {payload, request};
  }

  void release(Extent payload) {
    list(used_.at(payload.start));
    tell({.kind = Event::Kind::Free, .old_payload = payload});
  }

  const std::set<std::string_view>& broken() const { return broken_; }

 private:
  static Bytes round_up(Bytes size, Bytes unit) { return (size + unit - 1) / unit * unit; }

  std::map<Address, Bytes>::iterator find(Bytes need) {
    auto found = free_.end();
    for (auto block = free_.begin(); block != free_.end(); ++block) {
      if (block->second < need) continue;
      if (found == free_.end() || (design_.best_fit && block->second < found->second))
        found = block;
    }
    return found;
  }

  void list(Extent block) {
    if (design_.merges) {
      if (const auto right = free_.extract(block.end())) {
        block.size += right.mapped();
        if (design_.merge_loses_header) lost_ += design_.header;
      }
      for (const auto& [start, size] : free_) {
        if (start + size == block.start) block = {start, size + block.size};
      }
    }
    free_[block.start] = block.size;
  }

  void tell(Event event) {
    Bytes free = 0;
    for (const auto& [start, size] : free_)
      free += size - (design_.counts_headers ? 0 : design_.header);
    free -= std::min(free, lost_);
    event.statistics = {.heap_bytes = top_ - kPaperStart, .free_bytes = free};
    std::erase_if(models_, [&](const auto& model) {
      const Judgement judgement = model->judge(event);
      if (judgement) broken_.insert(judgement->rule->name);
      return judgement.has_value();
    });
  }

  PaperDesign design_;
  std::vector<std::unique_ptr<Model>> models_;
  std::map<Address, Bytes> free_;
  std::map<Address, Extent> used_;
  Address top_ = kPaperStart;
  Bytes lost_ = 0;
  std::set<std::string_view> broken_;
};

std::set<std::string_view> broken_by_random_calls(const PaperDesign& design, unsigned traces) {
  std::set<std::string_view> broken;
  std::mt19937 random(1);
  for (unsigned trace = 0; trace < traces; ++trace) {
    PaperHeap heap(design);
    std::vector<Extent> live;
    for (int call = 0; call < 120; ++call) {
      if (live.empty() || random() % 2 == 0) {
        live.push_back(heap.allocate(1 + random() % (4U << random() % 13)));
      } else {
        std::swap(live[random() % live.size()], live.back());
        heap.release(live.back());
        live.pop_back();
      }
    }
    broken.insert(heap.broken().begin(), heap.broken().end());
  }
  return broken;
}

}  // namespace

BOOST_AUTO_TEST_SUITE(outside_models)

BOOST_AUTO_TEST_CASE(no_legal_design_is_accused) {
  for (const Bytes header : {8, 24, 72}) {
    for (const Bytes rounding : {0, 1, 16, 64}) {
      for (unsigned bits = 0; bits < 16; ++bits) {
        const PaperDesign design = {.header = header,
                                    .footer = bits & 1U ? 16U : 0U,
                                    .rounding = rounding,
                                    .least_rest = bits & 2U ? 512 : header + 17,
                                    .chunk = bits & 4U ? 8192U : 1U,
                                    .gives_higher_part = (bits & 8U) != 0};
        const auto broken = broken_by_random_calls(design, 8);
        BOOST_TEST(broken.empty(), "header " << header << ", rounding " << rounding << ", choices "
                                             << bits << ": "
                                             << (broken.empty() ? "" : *broken.begin()));
      }
    }
  }
}

BOOST_AUTO_TEST_CASE(each_mistake_gets_its_own_rule) {
  BOOST_TEST(broken_by_random_calls({.merges = false}, 20).contains("missed-merge"));
  BOOST_TEST(broken_by_random_calls({.splits = false}, 20).contains("wrong-split"));
  BOOST_TEST(broken_by_random_calls({.best_fit = false}, 20).contains("not-best-fit"));
}

BOOST_AUTO_TEST_CASE(headers_may_go_uncounted_but_not_now_and_then) {
  for (const Bytes rounding : {1, 16}) {
    BOOST_TEST((broken_by_random_calls({.rounding = rounding, .counts_headers = false}, 40) ==
                std::set<std::string_view>{"uncounted-metadata"}));
  }
  PaperHeap heap({.merge_loses_header = true});
  heap.release(heap.allocate(1000));
  heap.release(heap.allocate(100));
  BOOST_TEST(heap.broken().contains("wrong-statistics"));
}

BOOST_AUTO_TEST_CASE(an_empty_block_at_the_break_keeps_its_neighbours_apart) {
  PaperHeap heap({});
  const Extent below = heap.allocate(1);
  heap.allocate(0);
  const Extent above = heap.allocate(1);
  heap.release(below);
  heap.release(above);
  heap.allocate(8);
  BOOST_TEST(heap.broken().empty());
}

BOOST_AUTO_TEST_CASE(a_missed_merge_is_not_taken_for_a_bad_fit) {
  const auto broken = broken_by_random_calls({.merges = false}, 200);
  BOOST_TEST(!broken.contains("not-best-fit"));
}

BOOST_AUTO_TEST_CASE(the_lenient_model_warns_of_gross_waste_alone) {
  for (const Bytes freed : {4'000, 400'000}) {
    const auto model = make_model({"free-stretches", {{"lenient", 1}}});
    const auto grow_for = [&](Address start, Bytes request) {
      const OsCall call = {OsCall::Kind::MoveBreak, static_cast<std::int64_t>(request), start};
      return model->judge({.kind = Event::Kind::Allocate,
                           .request = request,
                           .result = start,
                           .os_calls = {&call, 1}});
    };
    grow_for(kPaperStart, freed);
    model->judge({.kind = Event::Kind::Free, .old_payload = {kPaperStart, freed}});
    const Judgement judgement = grow_for(kPaperStart + freed, 8);
    BOOST_TEST((judgement ? judgement->rule->name : "") == (freed > 4'000 ? "idle-memory" : ""));
  }
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace heapvet
