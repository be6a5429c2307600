// The same seeded requests go to the kernel and to the simulated OS. Results, errno, contents and
// access must agree after each.

#include <fcntl.h>
#include <sys/mman.h>
#include <unistd.h>

#include <array>
#include <functional>

#include "harness/compose/random.hpp"
#include "tests/host/stand_ins/library.hpp"

namespace heapvet::test {
namespace {

constexpr Bytes kPage = 4096;
constexpr Bytes kArenaPages = 24;
constexpr Bytes kLongestPages = 6;
/// A request may start at the arena's last page, and a mapping may grow from there.
constexpr Bytes kWatchedPages = kArenaPages + 2 * kLongestPages;
constexpr int kAnonymous = MAP_PRIVATE | MAP_ANONYMOUS;
constexpr int kOpen = PROT_READ | PROT_WRITE;
/// Far from anything that the test's own process maps.
constexpr Address kKernelsArena = 0x3100'0000'0000;
constexpr Address kFixedArena = 0x5000'0000'0000;

/// A range of addresses, and the system that serves it.
struct Arena {
  const Library& library;
  Address start;
  /// PROT_NONE, PROT_READ or kOpen.
  std::function<int(Address)> access_at;

  void* at(Bytes offset) const { return pointer_to(start + offset); }

  /// Where the system chose the place, only its first byte is compared, and it is unmapped again.
  std::string placed(void* result, Bytes wanted, Bytes bytes) const {
    if (result == MAP_FAILED) return library.outcome(-1);
    if (result == at(wanted)) return "there";
    const std::string page = look_at(address_of(result));
    CALL(library, munmap, result, bytes);
    return "elsewhere " + page;
  }

  std::string look_at(Address page) const {
    const int access = access_at(page);
    if (access == PROT_NONE) return "-";
    return fmt::format("{}{}.{}", access == kOpen ? 'w' : 'r', *pointer_to<std::uint8_t>(page),
                       *pointer_to<std::uint8_t>(page + kPage - 1));
  }

  /// Then marks what is writable, so that the next look shows what was kept.
  std::string look_and_mark(int mark) const {
    std::string pages;
    for (Address page = start; page < start + kWatchedPages * kPage; page += kPage) {
      pages += " " + look_at(page);
      if (access_at(page) == kOpen) std::memset(pointer_to(page), mark++, kPage);
    }
    return pages;
  }
};

/// A system call that copies from or to a page fails where a program's own access would crash.
int access_in_kernel(Address page) {
  static const std::array<int, 2> ends = [] {
    std::array<int, 2> made{};
    BOOST_TEST_REQUIRE(pipe2(made.data(), O_NONBLOCK) == 0);
    return made;
  }();
  if (write(ends[1], pointer_to(page), 1) != 1) return PROT_NONE;
  if (read(ends[0], pointer_to(page), 1) == 1) return kOpen;
  char unread = 0;
  BOOST_TEST_REQUIRE(read(ends[0], &unread, 1) == 1);
  return PROT_READ;
}

int access_in(SimulatedOs& os, Address page) {
  const OwnershipMap& owners = os.owners_at(page);
  if (!owners.window().contains(page) || owners.owner(page) == Owner::Nobody) return PROT_NONE;
  return owners.owner(page) == Owner::ReadOnly ? PROT_READ : kOpen;
}

struct Request {
  std::string text;
  std::function<std::string(const Arena&)> make;
};

Bytes some_length(Random& random) {
  if (random.one_in(30)) return 0;
  return random.between(1, kLongestPages) * kPage - (random.one_in(3) ? random.below(kPage) : 0);
}

int some_access(Random& random) { return random.pick<int>({PROT_NONE, PROT_READ, kOpen, kOpen}); }

Request some_mmap(Random& random, Bytes offset, Bytes bytes) {
  const int access = some_access(random);
  const int flags =
      random.pick<int>({kAnonymous, kAnonymous | MAP_FIXED, kAnonymous | MAP_FIXED,
                        kAnonymous | MAP_FIXED_NOREPLACE, MAP_PRIVATE, MAP_ANONYMOUS});
  return {fmt::format("mmap {} {} {} {:#x}", offset, bytes, access, flags),
          [=](const Arena& arena) {
            void* const result =
                CALL(arena.library, mmap, arena.at(offset), bytes, access, flags, -1, 0);
            return arena.placed(result, offset / kPage * kPage, bytes);
          }};
}

/// The kernel refuses to move or grow a range that it keeps as two areas, and whether it has joined
/// two depends on their history. So the range is first mapped as one.
Request some_mremap(Random& random, Bytes offset, Bytes bytes) {
  const int flags =
      random.pick<int>({0, MREMAP_MAYMOVE, MREMAP_MAYMOVE | MREMAP_FIXED, MREMAP_FIXED});
  const Bytes new_bytes = some_length(random);
  const Bytes target = random.below(kArenaPages) * kPage;
  const int access = some_access(random);
  const bool is_mapped = !random.one_in(10);
  const Bytes old_bytes = std::max<Bytes>(bytes, 1);
  return {fmt::format("mremap {} {} {} {} {} {}", offset, old_bytes, new_bytes, flags, target,
                      is_mapped),
          [=](const Arena& arena) {
            void* const start = arena.at(offset);
            CALL(arena.library, munmap, start, old_bytes);
            if (is_mapped && CALL(arena.library, mmap, start, old_bytes, kOpen,
                                  kAnonymous | MAP_FIXED, -1, 0) == start) {
              std::memset(start, 7, old_bytes);
              CALL(arena.library, mprotect, start, old_bytes, access);
            }
            void* const result =
                CALL(arena.library, mremap, start, old_bytes, new_bytes, flags, arena.at(target));
            return arena.placed(result, (flags & MREMAP_FIXED) != 0 ? target : offset, new_bytes);
          }};
}

Request some_request(Random& random) {
  const Bytes offset = random.below(kArenaPages) * kPage + (random.one_in(20) ? 8 : 0);
  const Bytes bytes = some_length(random);
  const int access = random.one_in(30) ? 0x40 : some_access(random);
  const int advice = random.pick<int>({MADV_DONTNEED, MADV_DONTNEED, MADV_NORMAL, MADV_REMOVE, 77});
  switch (random.below(7)) {
    case 0:
      return {fmt::format("munmap {} {}", offset, bytes), [=](const Arena& arena) {
                return arena.library.outcome(CALL(arena.library, munmap, arena.at(offset), bytes));
              }};
    case 1:
    case 2:
      return {fmt::format("mprotect {} {} {}", offset, bytes, access), [=](const Arena& arena) {
                return arena.library.outcome(
                    CALL(arena.library, mprotect, arena.at(offset), bytes, access));
              }};
    case 3:
      return {fmt::format("madvise {} {} {}", offset, bytes, advice), [=](const Arena& arena) {
                return arena.library.outcome(
                    CALL(arena.library, madvise, arena.at(offset), bytes, advice));
              }};
    case 4:
      return some_mremap(random, offset, bytes);
    default:
      return some_mmap(random, offset, bytes);
  }
}

/// `hint` is where our arena should be, or 0.
void compare_mappings(std::uint64_t seed, Address hint) {
  const Library glibc = Library::glibc();
  Simulation simulation;
  const auto reserve = [](const Library& library, Address start) {
    return address_of(CALL(library, mmap, pointer_to(start), kWatchedPages * kPage, PROT_NONE,
                           kAnonymous, -1, 0));
  };
  const Arena real{glibc, reserve(glibc, kKernelsArena), access_in_kernel};
  const Arena ours{simulation.library, reserve(simulation.library, hint),
                   [&](Address page) { return access_in(simulation.os, page); }};
  BOOST_TEST_REQUIRE((real.start == kKernelsArena && (hint == 0 || ours.start == hint)));
  Random random(seed);
  for (int count = 0; count < 300; ++count) {
    const Request request = some_request(random);
    BOOST_TEST_CONTEXT("seed " << seed << ", request " << count << ": " << request.text) {
      BOOST_TEST_REQUIRE(request.make(ours) == request.make(real));
      BOOST_TEST_REQUIRE(ours.look_and_mark(count) == real.look_and_mark(count));
    }
  }
  for (const Arena* arena : {&real, &ours})
    CALL(arena->library, munmap, arena->at(0), kWatchedPages * kPage);
  BOOST_TEST(simulation.os.held() == 0U);
}

struct BreakMove {
  long result = 0;           ///< From where the break began.
  unsigned dirty_bytes = 0;  ///< Among those gained.
};
constexpr std::size_t kBreakMoves = 200;

/// It allocates nothing, since libc's malloc shares the real break.
std::array<BreakMove, kBreakMoves> move_break_about(decltype(::sbrk)* move, std::uint64_t seed) {
  constexpr long kFarBelowTheStart = -(1L << 40);
  std::array<BreakMove, kBreakMoves> moves;
  Random random(seed);
  const auto padding = static_cast<long>(-address_of(move(0)) % kPage);
  move(padding);
  char* const start = static_cast<char*>(move(0));
  long size = 0;
  for (BreakMove& made : moves) {
    const auto bytes = static_cast<long>(random.up_to_any_scale(3 * kPage));
    const long change = random.one_in(2) ? bytes : -std::min(bytes, size);
    const long refused = random.pick<long>({kFarBelowTheStart, LONG_MIN, LONG_MAX / 2});
    const bool is_refused = random.one_in(10);
    char* const old = static_cast<char*>(move(is_refused ? refused : change));
    made.result = old == MAP_FAILED ? -1 : old - start;
    if (is_refused) continue;
    size += change;
    for (long index = 0; index < change; ++index) made.dirty_bytes += std::exchange(old[index], 1);
  }
  move(-size - padding);
  return moves;
}

}  // namespace

BOOST_AUTO_TEST_CASE(mappings_behave_as_the_kernels_do) {
  for (std::uint64_t seed = 1; seed <= 20; ++seed) compare_mappings(seed, seed % 2 * kFixedArena);
}

BOOST_AUTO_TEST_CASE(the_break_behaves_as_the_kernels_does) {
  const Library glibc = Library::glibc();
  for (std::uint64_t seed = 1; seed <= 20; ++seed) {
    const Simulation simulation;
    const auto real = move_break_about(glibc.find<decltype(::sbrk)>("sbrk"), seed);
    const auto ours = move_break_about(simulation.library.find<decltype(::sbrk)>("sbrk"), seed);
    for (std::size_t index = 0; index < kBreakMoves; ++index) {
      BOOST_TEST_CONTEXT("seed " << seed << ", move " << index) {
        BOOST_TEST_REQUIRE(ours[index].result == real[index].result);
        BOOST_TEST_REQUIRE(ours[index].dirty_bytes == real[index].dirty_bytes);
      }
    }
  }
}

BOOST_AUTO_TEST_CASE(shared_pages_keep_what_private_ones_lose) {
  const auto after_advice = [](const Library& library, int advice) {
    auto* const page = static_cast<char*>(
        CALL(library, mmap, nullptr, kPage, kOpen, MAP_SHARED | MAP_ANONYMOUS, -1, 0));
    *page = 7;
    std::string seen = library.outcome(CALL(library, madvise, page, kPage, advice));
    seen += fmt::format(" {:d}", *page);
    CALL(library, munmap, page, kPage);
    return seen;
  };
  const Simulation simulation;
  for (const int advice : {MADV_DONTNEED, MADV_FREE, MADV_REMOVE})
    BOOST_TEST(after_advice(simulation.library, advice) == after_advice(Library::glibc(), advice));
}

#ifdef __x86_64__
BOOST_AUTO_TEST_CASE(map_32bit_gives_addresses_that_fit_an_int) {
  Simulation simulation;
  const auto map_low = [&] {
    return address_of(
        CALL(simulation.library, mmap, nullptr, kPage, kOpen, kAnonymous | MAP_32BIT, -1, 0));
  };
  const Address first = map_low();
  const Address second = map_low();
  BOOST_TEST((first != second && std::max(first, second) < Address{1} << 31U));
  BOOST_TEST(access_in(simulation.os, second) == kOpen);
}
#endif

}  // namespace heapvet::test
