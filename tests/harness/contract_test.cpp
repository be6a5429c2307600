// Each rule of the contract has a planted bug that breaks it, on a trace that the correct toy
// passes.

#include <boost/test/unit_test.hpp>
#include <csignal>

#include "harness/guard/guard.hpp"
#include "harness/search/search.hpp"
#include "tests/harness/toy.hpp"

using namespace heapvet;
using namespace heapvet::test;

namespace {

template <class Faulty>
void expect_only_of(std::string_view trace, std::string_view expected,
                    const Specification& wanted = Toy::demands()) {
  {
    Toy correct;
    BOOST_TEST(outcome(correct, trace, wanted) == "");
  }
  Faulty faulty;
  BOOST_TEST(outcome(faulty, trace, wanted) == expected);
}

struct Shifted : Toy {
  void* malloc(std::size_t size) override { return static_cast<char*>(Toy::malloc(size + 4)) + 4; }
};
struct Short : Toy {
  void* malloc(std::size_t size) override { return Toy::malloc(size == 100 ? 80 : size); }
};
struct Wraps : Toy {
  void* malloc(std::size_t size) override { return Toy::malloc(size + 8); }
};
struct Scribbles : Toy {
  bool free(void* payload) override {
    static_cast<char*>(payload)[-8] = 0;
    return Toy::free(payload);
  }
};
struct CopiesLittle : Toy {
  void* realloc(void* payload, std::size_t size) override {
    auto* const moved = static_cast<char*>(Toy::realloc(payload, size));
    if (moved != nullptr && size > 5000) std::memset(moved + 5000, 0, size - 5000);
    return moved;
  }
};
struct LeavesDirt : Toy {
  void* calloc(std::size_t count, std::size_t size) override {
    return size > 1U << 20U || count > 1U << 20U ? nullptr : malloc(count * size);
  }
};
struct NeverFrees : Toy {
  bool free(void* /*payload*/) override { return true; }
};
struct Refuses : Toy {
  std::optional<Bytes> init(const Setup& /*setup*/) override { return std::nullopt; }
};
struct Unwilling : Toy {
  void* malloc(std::size_t /*size*/) override { return nullptr; }
};
struct Forwards : Toy {
  void* malloc(std::size_t size) override { return os.borrow(size); }
};
struct Boasts : Toy {
  std::optional<std::size_t> usable_size(void* payload) override { return sizes_[payload] + 1; }
};
struct Stops : Toy {
  void* malloc(std::size_t size) override {
    if (size == 1) std::raise(SIGSEGV);
    if (size == 2) guard.exit(0);
    if (size == 3) throw std::runtime_error("no");
    if (size == 4) guard.print("hello");
    return Toy::malloc(size);
  }
  bool free(void* /*payload*/) override { return false; }
};

std::vector<std::string> searched(Toy&& toy, std::uint64_t budget = 30'000) {
  Runner runner(toy, toy.os, Toy::demands());
  std::vector<std::string> found;
  for (const Problem& problem : search(runner, {.budget = budget}).problems) {
    found.push_back(std::string(problem.finding.violation.rule->name) + ": " +
                    to_text(problem.trace));
  }
  return found;
}

}  // namespace

BOOST_AUTO_TEST_SUITE(contract_rules_fire)

BOOST_AUTO_TEST_CASE(on_where_a_block_lies) {
  expect_only_of<Shifted>("a = malloc 1", "fault misaligned");
  expect_only_of<Short>("a = malloc 100", "fault outside-heap");
  expect_only_of<Short>("a = malloc 80\nb = malloc 1\nfree a\nc = malloc 100", "fault overlap");
  Specification foreign = Toy::demands();
  foreign.stances[Trigger::ForeignFree] = Stance::Required;
  struct Trusts : Toy {
    bool free(void* payload) override { return (static_cast<char*>(payload)[-8] = 1) != 0; }
  };
  expect_only_of<Trusts>("free-foreign", "fault outside-write", foreign);
  Specification own_heap = Toy::demands();
  own_heap.os.may_borrow = false;
  expect_only_of<Forwards>("a = malloc 1", "fault foreign-memory", own_heap);
  expect_only_of<Boasts>("a = malloc 1", "fault usable-size");
}

BOOST_AUTO_TEST_CASE(on_what_a_block_holds) {
  expect_only_of<Scribbles>("a = malloc 7\nb = malloc 1\nfree b", "fault payload-changed");
  expect_only_of<CopiesLittle>("a = malloc 90000\na = realloc a 40000", "fault realloc-lost-data");
  expect_only_of<LeavesDirt>("a = malloc 8\nfree a\nb = calloc 2 4", "fault calloc-dirty");
}

BOOST_AUTO_TEST_CASE(on_refusals) {
  expect_only_of<Refuses>("a = malloc 1", "fault init-failed");
  expect_only_of<Unwilling>("a = malloc 1", "fault needless-null");
  expect_only_of<Stops>("a = malloc 8\nfree a", "fault good-free-refused");
  struct KeepsBlock : Toy {
    void* realloc(void* payload, std::size_t /*size*/) override { return payload; }
  };
  expect_only_of<KeepsBlock>("a = malloc 1\na = realloc a 0", "deviation realloc-zero");
  Specification strict = Toy::demands();
  strict.bad_free = BadFree::Refused;
  strict.stances[Trigger::DoubleFree] = strict.stances[Trigger::AfterRelease] = Stance::Required;
  strict.operations.insert(Op::Release);
  expect_only_of<NeverFrees>("a = malloc 1\nfree a\nfree-again a", "deviation bad-free-accepted",
                             strict);
  Toy never_releases;
  BOOST_TEST(outcome(never_releases, "release\na = malloc 1", strict) == "fault after-release");
}

BOOST_AUTO_TEST_CASE(on_a_request_that_no_os_could_grant) {
  struct Greedy : Toy {
    void* malloc(std::size_t size) override { return os.map(std::size_t{1} << size); }
  };
  Greedy greedy;
  BOOST_TEST(outcome(greedy, "a = malloc 47") == "fault needless-null");
  BOOST_TEST(outcome(greedy, "a = malloc 40") == "");
  struct Lowers : Toy {
    void* malloc(std::size_t /*size*/) override { return os.move_break(-8); }
  };
  expect_only_of<Lowers>("a = malloc 1", "fault needless-null");
}

BOOST_AUTO_TEST_CASE(on_a_courses_whole_heap_taken_for_nothing) {
  struct Hoards : Toy {
    void* malloc(std::size_t /*size*/) override {
      while (os.move_break(std::ptrdiff_t{1} << 24U) != nullptr) {
      }
      return nullptr;
    }
  };
  Specification course = Toy::demands();
  course.os.dirty_break = true;
  expect_only_of<Hoards>("a = malloc 1", "fault needless-null", course);
}

BOOST_AUTO_TEST_CASE(on_an_arena_that_is_nearly_empty) {
  Specification arena = Toy::demands();
  arena.fixed_arena = true;
  arena.setups = {{65536}, {4096}};
  struct OneBlock : Toy {
    void* malloc(std::size_t size) override { return sizes_.empty() ? Toy::malloc(size) : nullptr; }
  };
  expect_only_of<Unwilling>("a = malloc 8", "fault needless-null", arena);
  expect_only_of<OneBlock>("a = malloc 90\nb = malloc 90", "fault needless-null", arena);
  for (const char* excused : {"a = malloc 90\nb = malloc 8", "a = malloc 9000\nb = malloc 9000",
                              "init 4096\na = malloc 8\nb = malloc 8"}) {
    expect_only_of<OneBlock>(excused, "", arena);
  }
}

BOOST_AUTO_TEST_CASE(on_a_call_that_does_not_return) {
  catch_crashes(0);
  expect_only_of<Stops>("a = malloc 1", "fault crash");
  expect_only_of<Stops>("a = malloc 2", "fault exit");
  expect_only_of<Stops>("a = malloc 3", "fault crash");
}

BOOST_AUTO_TEST_CASE(on_what_the_subject_says) {
  struct Doubts : Toy {
    std::optional<bool> self_check() override { return false; }
  };
  expect_only_of<Doubts>("a = malloc 1", "warning self-check");
  Specification quiet = Toy::demands();
  quiet.severities["forbidden-output"] = Severity::Deviation;
  expect_only_of<Stops>("a = malloc 4", "deviation forbidden-output", quiet);
  expect_only_of<Stops>("a = malloc 4", "");
}

BOOST_AUTO_TEST_CASE(as_warnings_after_what_the_lab_does_not_demand) {
  expect_only_of<Wraps>("a = malloc SIZE_MAX", "warning outside-heap");
  expect_only_of<Short>("fail-os 1\na = malloc 1\nb = malloc 100", "warning outside-heap");
  expect_only_of<Short>("fail-os 5\na = malloc 1\nb = malloc 100", "fault outside-heap");
}

BOOST_AUTO_TEST_SUITE_END()

BOOST_AUTO_TEST_SUITE(searching)

BOOST_AUTO_TEST_CASE(leaves_a_correct_allocator_alone) { BOOST_TEST(searched(Toy()).empty()); }

BOOST_AUTO_TEST_CASE(shrinks_to_the_fewest_calls_and_reports_one_cause_once) {
  BOOST_TEST(searched(Wraps()) ==
                 std::vector<std::string>{"outside-heap: a = malloc 0xffffffffffffffff\n"},
             boost::test_tools::per_element());
  BOOST_TEST(
      searched(CopiesLittle()) ==
          std::vector<std::string>{"realloc-lost-data: a = malloc 5001\na = realloc a 5001\n"},
      boost::test_tools::per_element());
}

BOOST_AUTO_TEST_CASE(finds_a_bug_that_needs_a_crowd_or_a_large_block) {
  struct OverlapsWhen : Toy {
    OverlapsWhen(std::size_t blocks, std::size_t bytes)
        : least_blocks(blocks), least_bytes(bytes) {}
    void* malloc(std::size_t size) override {
      // Odd, since the directed tests' large sizes are even.
      const bool strikes = sizes_.size() >= least_blocks && size >= least_bytes && size % 2 == 1;
      return strikes && size < 1U << 19U ? sizes_.begin()->first : Toy::malloc(size);
    }
    std::size_t least_blocks;
    std::size_t least_bytes;
  };
  BOOST_TEST(!searched(OverlapsWhen(40, 700), 300'000).empty());
  BOOST_TEST(!searched(OverlapsWhen(3, 20'000), 300'000).empty());
}

BOOST_AUTO_TEST_CASE(finds_memory_that_is_never_reused) {
  const std::vector<std::string> found = searched(NeverFrees());
  BOOST_REQUIRE(found.size() == 1);
  BOOST_TEST(found[0].starts_with("no-reuse"));
}

BOOST_AUTO_TEST_CASE(finds_the_blocks_that_realloc_forgets_to_free) {
  struct Forgets : Toy {
    explicit Forgets(bool at_zero) : only_at_zero(at_zero) {}
    void* realloc(void* payload, std::size_t size) override {
      void* const moved = Toy::realloc(payload, size);
      if (size == 0 ? only_at_zero : !only_at_zero && moved != nullptr) spare_.clear();
      return moved;
    }
    bool only_at_zero;
  };
  for (const bool at_zero : {false, true}) {
    const std::vector<std::string> found = searched(Forgets(at_zero));
    BOOST_REQUIRE(found.size() == 1);
    BOOST_TEST(found[0].starts_with("no-reuse"));
  }
}

BOOST_AUTO_TEST_CASE(does_not_take_an_unmapping_of_nothing_for_reuse) {
  struct SwapsArguments : Toy {
    void* malloc(std::size_t size) override { return os.map(size); }
    bool free(void* payload) override {
      os.unmap(pointer_to(4096), address_of(payload));
      return true;
    }
  };
  const std::vector<std::string> found = searched(SwapsArguments());
  BOOST_TEST(std::ranges::count_if(found, [](auto& one) { return one.starts_with("no-reuse"); }) ==
             1);
}

BOOST_AUTO_TEST_CASE(goes_on_past_one_problem_to_the_next) {
  struct Both : CopiesLittle {
    void* calloc(std::size_t count, std::size_t size) override {
      return size > 1U << 20U || count > 1U << 20U ? nullptr : malloc(count * size);
    }
  };
  const std::vector<std::string> found = searched(Both());
  BOOST_REQUIRE(found.size() == 2);
  BOOST_TEST(found[0].starts_with("realloc-lost-data"));
  BOOST_TEST(found[1].starts_with("calloc-dirty"));
}

BOOST_AUTO_TEST_SUITE_END()
