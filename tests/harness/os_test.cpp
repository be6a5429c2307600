#include <boost/test/unit_test.hpp>

#include "harness/compose/random.hpp"
#include "harness/os/simulated_os.hpp"

using namespace heapvet;

BOOST_AUTO_TEST_SUITE(simulated_os)

BOOST_AUTO_TEST_CASE(ownership_agrees_with_one_byte_a_byte) {
  const Extent window{0x10000, 6 * OwnershipMap::kPage};
  OwnershipMap map(window);
  std::vector<Owner> plain(window.size, Owner::Nobody);
  Random random(1);
  const auto any_range = [&] {
    const auto unit = random.pick<Bytes>({1, OwnershipMap::kPage});
    const Bytes start = random.below(window.size) / unit * unit;
    return Extent{window.start + start, random.up_to_any_scale(window.size - start)};
  };
  for (int round = 0; round < 1500; ++round) {
    const auto owner = static_cast<Owner>(random.below(3));
    const Extent changed = any_range();
    map.assign(changed, owner);
    std::fill_n(&plain[changed.start - window.start], changed.size, owner);

    const Extent asked = any_range();
    std::optional<Address> first;
    std::optional<Address> first_not;
    for (Address at = asked.end(); at-- > asked.start;) {
      (plain[at - window.start] == owner ? first : first_not) = at;
    }
    BOOST_REQUIRE(map.first_of(asked, owner) == first);
    BOOST_REQUIRE(map.first_not_of(asked, owner) == first_not);
    if (map.allocator_has<std::uint64_t>(asked.start)) {
      BOOST_REQUIRE(!map.first_not_of({asked.start, 8}, Owner::Allocator));
    }
  }
}

BOOST_AUTO_TEST_CASE(a_word_that_leaves_its_page_is_not_surely_the_allocators) {
  constexpr Bytes kPage = OwnershipMap::kPage;
  for (const Bytes owned : {kPage, Bytes{100}}) {
    OwnershipMap map({kPage, 2 * kPage});
    map.assign({2 * kPage - owned, owned}, Owner::Allocator);
    map.assign({2 * kPage, 1}, Owner::Program);
    BOOST_TEST(map.allocator_has<std::uint64_t>(2 * kPage - 8));
    BOOST_TEST(!map.allocator_has<std::uint64_t>(2 * kPage - 7));
    BOOST_TEST(!map.allocator_has<std::uint16_t>(2 * kPage - 1));
  }
}

BOOST_AUTO_TEST_CASE(memory_is_dirty_unless_zero_is_promised_whatever_was_there) {
  SimulatedOs os({.dirty_break = true});
  for (const std::size_t size : {std::size_t{100}, std::size_t{5} << 20U}) {
    for (int run = 0; run < 2; ++run) {
      os.reset();
      auto* grown = static_cast<std::uint8_t*>(os.move_break(static_cast<std::ptrdiff_t>(size)));
      auto* mapped = static_cast<std::uint8_t*>(os.map(size));
      auto* borrowed = static_cast<std::uint8_t*>(os.borrow(size));
      BOOST_TEST((grown[0] == kDirt && grown[size - 1] == kDirt && borrowed[size - 1] == kDirt));
      BOOST_TEST((mapped[0] == 0 && mapped[size / 2] == 0 && mapped[size - 1] == 0));
      grown[0] = grown[size - 1] = borrowed[size - 1] = mapped[0] = mapped[size / 2] = 1;
    }
  }
}

BOOST_AUTO_TEST_CASE(the_nth_request_fails_once_or_from_then_on) {
  SimulatedOs os({});
  const auto four_requests = [&] {
    std::string answers;
    for (int request = 0; request < 4; ++request) answers += os.map(1) != nullptr ? 'y' : 'n';
    return answers;
  };
  os.fail(2, false);
  BOOST_TEST(four_requests() == "ynyy");
  os.fail(2, true);
  BOOST_TEST(four_requests() == "ynnn");
  os.reset();
  BOOST_TEST(four_requests() == "yyyy");
}

BOOST_AUTO_TEST_CASE(the_budget_counts_what_is_held_now) {
  SimulatedOs os({.budget = 3 * 4096});
  auto* pages = static_cast<char*>(os.map(3 * 4096));
  BOOST_TEST(os.move_break(1) == nullptr);
  os.unmap(pages + 4096, 1);
  BOOST_TEST(os.granted({address_of(pages), 4096}));
  BOOST_TEST(!os.granted({address_of(pages), 4097}));
  BOOST_TEST(os.granted({address_of(pages) + 8192, 4096}));
  BOOST_TEST(os.move_break(4096) != nullptr);
  BOOST_TEST(os.borrow(SIZE_MAX) == nullptr);
}

BOOST_AUTO_TEST_SUITE_END()
