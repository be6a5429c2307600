// A reproducer builds without heapvet, so its kit has a small OS and a payload pattern of its own,
// in C. These tests hold them to the harness's.
#include <boost/test/unit_test.hpp>
#include <cstring>

#include "harness/compose/random.hpp"
#include "harness/os/simulated_os.hpp"
#include "harness/program/pattern.hpp"

extern "C" {
#include "report/reproducer/kit/kit.h"

const Setting setting = {
    .heap_start = 0x3000'0000'0000, .os_budget = 8U << 20U, .dirty_break = true};

// The rest of the kit is not linked.
void begin_call(const char* /*format*/, ...) {}
void fail(const char* rule, const char* /*format*/, ...) {
  BOOST_FAIL(rule);
  std::abort();
}
bool in_allocator_variables(const void* /*start*/, size_t /*bytes*/) { return false; }
void forget_pointers(const Block* /*block*/) {}
bool linked_byte(const unsigned char* /*address*/, unsigned char* /*value*/) { return false; }
}

namespace heapvet::test {
namespace {

/// Makes each request of both, and compares the answers.
class BothSystems {
 public:
  BothSystems() { os_start(); }

  void request_at_random(Random& random) {
    const Bytes size = random.between(1, random.one_in(3) ? 300'000 : 9000);
    const auto change = static_cast<std::ptrdiff_t>(size);
    switch (random.between(0, 7)) {
      case 0:
        compare(ours_.move_break(change), heapvet_os_move_break(change), size);
        break;
      case 1:
        compare(ours_.move_break(-change), heapvet_os_move_break(-change), 0);
        break;
      case 2:
        mapped_ = {compare(ours_.map(size), heapvet_os_map(size), size), size};
        break;
      case 3:
        lent_ = compare(ours_.borrow(size), heapvet_os_borrow(size), size);
        break;
      case 4:
        ours_.unmap(pointer_to(mapped_.start), mapped_.size);
        heapvet_os_unmap(kits(mapped_.start), mapped_.size);
        break;
      case 5:
        ours_.give_back(pointer_to(lent_));
        heapvet_os_give_back(kits(lent_));
        break;
      case 6:
        reserve_and_commit(size / 4096 * 4096 + 4096);
        break;
      default:
        ours_.fail(size % 3, false);
        do_fail_os(size % 3, false);
    }
    BOOST_TEST_REQUIRE(ours_.held() == os_held());
  }

 private:
  void reserve_and_commit(Bytes size) {
    const Address start =
        compare(pointer_to(ours_.reserve(0, 2 * size)), heapvet_os_reserve(nullptr, 2 * size), 0);
    void* const committed = ours_.commit({start, size}) ? pointer_to(start) : nullptr;
    mapped_ = {compare(committed, heapvet_os_commit(kits(start), size), size), size};
  }

  void* kits(Address ours) const {
    return ours == 0
               ? nullptr
               : pointer_to(ours - ours_.break_start() + address_of(heapvet_os_break_start()));
  }

  Address compare(void* ours, void* theirs, Bytes size) {
    BOOST_TEST_REQUIRE(kits(address_of(ours)) == theirs);
    if (ours == nullptr) return 0;
    BOOST_TEST_REQUIRE(std::memcmp(ours, theirs, size) == 0,
                       "fresh contents of " << size << " bytes");
    std::memset(ours, 1, size);
    std::memset(theirs, 1, size);
    return address_of(ours);
  }

  SimulatedOs ours_{{.budget = setting.os_budget, .dirty_break = true}};
  Extent mapped_;
  Address lent_ = 0;
};

}  // namespace

BOOST_AUTO_TEST_CASE(the_kits_os_gives_the_same_addresses_contents_and_refusals) {
  BothSystems both;
  Random random(1);
  for (int request = 0; request < 2000; ++request) both.request_at_random(random);
}

BOOST_AUTO_TEST_CASE(the_kit_paints_the_same_bytes_of_a_payload) {
  unsigned serial = 0;
  for (const int fill : {0x5A, int{kMixed}}) {
    for (const std::size_t size : {1, 300, 4096, 4097, 70'001}) {
      std::vector<unsigned char> ours(size);
      std::vector<unsigned char> theirs(size);
      Pattern(fill, ++serial).paint({address_of(ours.data()), size});
      const Block block = {.start = theirs.data(), .fill = fill, .serial = serial};
      paint(&block, size);
      BOOST_TEST((ours == theirs), size << " bytes of " << fill);
    }
  }
}

}  // namespace heapvet::test
