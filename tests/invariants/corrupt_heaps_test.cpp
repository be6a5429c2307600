// Each case damages one thing in a sound heap, and must break exactly the rule that it names.

#include <boost/test/unit_test.hpp>
#include <set>

#include "allocators/arena/buddy.hpp"
#include "allocators/arena/suballocator.hpp"
#include "allocators/fenced/heaps.hpp"
#include "allocators/paged/bibop.hpp"
#include "allocators/real_os.hpp"
#include "allocators/tagged/heaps.hpp"

namespace heapvet::test {
namespace {

/// A sound heap with blocks a, b, c and d of one request, of which a and c may have been freed.
template <Heap H>
struct Victim {
  explicit Victim(std::size_t request, bool with_holes, const Setup& setup = {4096}) {
    heap.init(setup);
    for (std::byte** payload : {&a, &b, &c, &d}) {
      *payload = static_cast<std::byte*>(heap.malloc(request));
      live.push_back({address_of(*payload), request});
    }
    if (with_holes) {
      for (std::byte* hole : {a, c}) heap.free(forget(hole));
    }
    BOOST_REQUIRE(!verdict());
  }

  std::byte* forget(std::byte* payload) {
    std::erase_if(live, [&](Extent held) { return held.start == address_of(payload); });
    return payload;
  }

  Judgement verdict(bool after_collection = false) {
    std::sort(live.begin(), live.end(), [](Extent x, Extent y) { return x.start < y.start; });
    const HeapView view = heap.view();
    const Judgement structure = check_heap(view);
    return structure ? structure : check_payloads(view, live, false, after_collection);
  }

  /// After writing a value into the heap.
  template <class T>
  Judgement with(std::byte* where, T value) {
    std::memcpy(where, &value, sizeof value);
    return verdict();
  }

  RealOs os;
  Allocator<H> heap{os};
  std::byte *a = nullptr, *b = nullptr, *c = nullptr, *d = nullptr;
  std::vector<Extent> live;
};

/// Blocks of 48 bytes: the header is 4 bytes before a payload, and the footer 40 after.
template <Heap H = ExplicitFirst>
struct Tags : Victim<H> {
  Tags() : Victim<H>(40, true) {}
  Judgement retagged(std::byte* payload, std::uint32_t tag) {
    this->with(payload - 4, tag);
    return this->with(payload + 40, tag);
  }
};

/// Blocks of 64 bytes, running down from the end of the chunk.
struct Fenced : Victim<Collected> {
  Fenced() : Victim(48, true) {}
  static CompactHeader* block(std::byte* payload) { return Collected::block_of(payload); }
  std::byte* chunk() const { return a + 80 - 4096; }
};

struct Pages : Victim<Bibop> {
  Pages() : Victim(64, true) {}
  std::byte* page() const { return a - 48; }
};

struct Corruption {
  std::string_view rule;
  std::string_view words;  ///< Part of the message.
  Judgement (*judge)();
};

// clang-format off
const Corruption kCorruptions[] = {
    {"heap-walk", "offset 76 claims 0 bytes", [] { Tags v; return v.with(v.b - 4, 1U); }},
    {"heap-walk", "has only 4020 left", [] { Tags v; return v.with(v.b - 4, 5001U); }},
    {"heap-walk", "claims 44 bytes", [] { Tags v; return v.with(v.b - 4, 45U); }},
    {"heap-walk", "neither free nor in use", [] { Victim<Suballocator> v(40, true); return v.with(v.b - 8, 7U); }},
    {"chunk-list", "link to region 2", [] { Fenced v; return v.with(v.chunk() + 16, Address{4096}); }},
    {"chunk-list", "circle", [] { Fenced v; return v.with(v.chunk() + 16, v.chunk()); }},
    {"chunk-list", "not granted", [] { Fenced v; return v.with(v.chunk() + 24, Bytes{1} << 50U); }},
    {"fencepost", "begins", [] { Tags v; return v.with(v.a - 8, 0U); }},
    {"fencepost", "ends", [] { Fenced v; return v.with(v.chunk() + 4096 - 20, 32U); }},
    {"tag-mismatch", "footer says 56 bytes in use", [] { Tags v; return v.with(v.b + 40, 57U); }},
    {"tag-mismatch", "footer says 48 bytes free", [] { Tags v; return v.with(v.b + 40, 48U); }},
    {"tag-mismatch", "has 72 bytes, but it has 64", [] { Fenced v; return v.with(v.b - 16, Bytes{72}); }},
    {"tag-mismatch", "neighbour is in use", [] { Victim<Tlsf> v(40, true); return v.with(v.b - 8, Bytes{49}); }},
    {"adjacent-free", "offset 28", [] { Tags<Implicit> v; return v.retagged(v.forget(v.b), 48); }},
    {"list-link", "leaves the heap", [] { Tags v; return v.with(v.a, Address{8}); }},
    {"list-link", "circle", [] { Tags v; return v.with(v.a, v.c - 4); }},
    {"list-link", "no block starts", [] { Tags v; return v.with(v.c, v.d + 100); }},
    {"list-link", "links back to NULL", [] { Tags v; return v.with(v.a + 8, Address{0}); }},
    {"used-on-list", "offset 28", [] { Tags v; return v.retagged(v.a, 49); }},
    {"unlisted-block", "offset 28", [] { Tags v; return v.with(v.c, Address{0}); }},
    {"page-header", "counts 60 free objects", [] { Pages v; return v.with(v.page() + 44, 60U); }},
    {"page-header", "objects of 100 bytes", [] { Pages v; return v.with(v.page() + 24, Bytes{100}); }},
    {"page-list", "is the head", [] { Pages v; return v.with(v.page() + 8, v.page()); }},
    {"buddy-size", "but order 1", [] { Victim<Buddy> v(100, true); return v.with(v.b - 3, '\1'); }},
    {"buddy-position", "would look for", [] { Victim<Fibonacci> v(100, false, {1024}); return v.with(v.a - 2, Side::Top); }},
    {"payload-block", "in a free block", [] { Tags v; v.heap.free(v.b); return v.verdict(); }},
    {"payload-block", "do not fit", [] { Tags v; v.live[0].size = 41; return v.verdict(); }},
    {"leaked-block", "offset 76", [] { Tags v; v.forget(v.b); return v.verdict(); }},
    {"stale-mark", "marked", [] { Fenced v; v.block(v.b)->flip_mark(); return v.verdict(); }},
    {"reachable-freed", "can still reach", [] { Fenced v; v.heap.heap().collect({}); return v.verdict(true); }},
    {"garbage-kept", "cannot reach", [] { Fenced v; v.forget(v.b); return v.verdict(true); }},
    // clang-format on
    {"size-class", "is for at most 64",
     [] {
       Fenced v;  // c takes 16 bytes from b.
       v.block(v.c)->set(80, FencedState::Free);
       v.block(v.forget(v.b) + 16)->set(48, FencedState::Used);
       return v.verdict();
     }},
    {"address-order", "comes after",
     [] {
       Victim<Suballocator> v(40, true);
       HeapView view = v.heap.view();
       std::swap(view.lists[0].members[0], view.lists[0].members[1]);
       return check_heap(view);
     }},
    {"bitmap", "bit 6 of the size-class bitmap is set",
     [] {
       Fenced v;  // The bitmap is in the allocator itself.
       auto* words = reinterpret_cast<Bytes*>(&v.heap);
       *std::find(words, words + sizeof v.heap / 8, v.heap.view().bitmaps[0].bits) |= 64U;
       return v.verdict();
     }},
    {"counter", "counts 4 regions, but a walk finds 1",
     [] {
       Victim<Segregated> v(4016, false);
       return v.with(pointer_to<std::byte>(v.live[0].start) - 32, Address{0});
     }},
    {"page-list", "the page has room",
     [] {
       Victim<Bibop> v(1024, false);  // b is freed by hand, and its page stays on the full list.
       v.with(v.forget(v.b), Address{0});
       v.with(v.a - 16, v.b);
       return v.with(v.a - 4, 1U);
     }},
    {"buddy-position", "256 bytes at offset 128",
     [] {
       Victim<Buddy> v(100, false);  // b swallows c, which is not its buddy.
       v.with(v.b - 3, '\1');
       return v.with(v.b - 16, Bytes{256});
     }},
    {"free-buddies", "128 bytes at offset 0",
     [] {
       Victim<Buddy> v(100, true);  // b is freed by hand, onto the list's tail.
       ArenaBlock* a = ArenaBlock::of(v.a);
       ArenaBlock* b = ArenaBlock::of(v.forget(v.b));
       b->used = 0;
       b->next = nullptr;
       b->previous = a;
       a->next = b;
       return v.verdict();
     }},
};

}  // namespace

BOOST_AUTO_TEST_CASE(each_corruption_breaks_exactly_its_rule) {
  for (const Corruption& corruption : kCorruptions) {
    BOOST_TEST_CONTEXT(corruption.rule << ": " << corruption.words) {
      const Judgement found = corruption.judge();
      BOOST_TEST(found.has_value());
      if (!found) continue;
      BOOST_TEST(found->rule->name == corruption.rule);
      BOOST_TEST(found->message.find(corruption.words) != std::string::npos, found->message);
    }
  }
}

BOOST_AUTO_TEST_CASE(every_structural_rule_has_a_corruption) {
  std::set<std::string_view> broken;
  for (const Corruption& corruption : kCorruptions) broken.insert(corruption.rule);
  for (const Rule* rule : heap_rules()) BOOST_TEST(broken.contains(rule->name), rule->name);
}

BOOST_AUTO_TEST_CASE(an_unmerged_pair_does_not_hide_a_corruption) {
  Tags<Implicit> v;
  BOOST_TEST(!v.retagged(v.forget(v.b), 48)->rule->fatal);
  BOOST_TEST(v.with(v.d + 40, 0U)->rule->name == "tag-mismatch");
}

// Here, since under AddressSanitizer it would cost half a gigabyte of shadow memory.
BOOST_AUTO_TEST_CASE(tags_of_32_bits_stay_sound_in_the_largest_heap) {
  RealOs os;
  Allocator<Implicit> heap(os);
  heap.init();
  void* lower = heap.malloc(2 * kGiB);
  void* upper = heap.malloc(2 * kGiB - 4096);
  BOOST_REQUIRE(lower != nullptr && upper != nullptr);
  BOOST_TEST(heap.malloc(4096) == nullptr);
  heap.free(lower);
  heap.free(upper);
  BOOST_TEST(!heap.check());
  BOOST_TEST(heap.view().blocks.at(1).extent.size == 4 * kGiB - 4000);
}

}  // namespace heapvet::test
