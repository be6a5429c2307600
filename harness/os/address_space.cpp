#include "harness/os/address_space.hpp"

#include <sys/mman.h>

#include <algorithm>
#include <bit>
#include <cerrno>
#include <cstring>
#include <system_error>

#include "harness/guard/work.hpp"

// Present only under AddressSanitizer, where a variant leaves poison behind.
extern "C" __attribute__((weak)) void __asan_unpoison_memory_region(const volatile void*,
                                                                    std::size_t);

namespace heapvet {
namespace {

constexpr bool kWideAddresses = sizeof(void*) == 8;
constexpr Bytes kQuarterSpace = kWideAddresses ? Bytes{4} << 30U : Bytes{120} << 20U;
constexpr Bytes kLargestQuarter = Bytes{64} << 30U;
// Clear of ASan's shadow, of the kernel's choices and of qemu's.
constexpr Address kUsualBreakStart = kWideAddresses ? 0x2000'0000'0000 : 0x6000'0000;
constexpr Bytes kHostPage = 4096;
constexpr Bytes kScrubbedWhole = Bytes{128} << 10U;
constexpr Bytes kScrubbedEnd = Bytes{4} << 10U;
/// Nearly every trace uses this much of each area, so those pages are never given to the kernel.
constexpr Bytes kBusyBytes = Bytes{512} << 10U;

void set_bytes(Extent bytes, std::uint8_t fill) {
  std::memset(pointer_to(bytes.start), fill, static_cast<std::size_t>(bytes.size));
}

}  // namespace

AddressSpace::AddressSpace(Address break_start, Bytes budget)
    : quarter_(kWideAddresses ? std::bit_ceil(std::clamp(budget, kQuarterSpace, kLargestQuarter))
                              : kQuarterSpace) {
  if (break_start <= kMargin || !kWideAddresses) break_start = kUsualBreakStart;
  const Bytes size = 4 * quarter_ + 2 * kMargin;
  // Only a hint: if the place is taken, any other will do.
  void* start = mmap(pointer_to(break_start - kMargin), static_cast<std::size_t>(size),
                     PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
  if (start == MAP_FAILED) {
    throw std::system_error(errno, std::generic_category(), "cannot reserve the simulated memory");
  }
  madvise(start, static_cast<std::size_t>(size), MADV_NOHUGEPAGE);
  whole_ = {address_of(start), size};
}

AddressSpace::~AddressSpace() {
  munmap(pointer_to(whole_.start), static_cast<std::size_t>(whole_.size));
}

Extent AddressSpace::break_area() const { return {whole_.start + kMargin, quarter_}; }
Extent AddressSpace::borrow_area() const { return {break_area().end(), quarter_}; }
Extent AddressSpace::map_area() const { return {borrow_area().end(), 2 * quarter_}; }

Extent AddressSpace::busy_part(Extent bytes) const {
  for (const Address start :
       {break_area().start, borrow_area().start, map_area().end() - kBusyBytes}) {
    const Address from = std::max(start, bytes.start);
    const Address to = std::min(start + kBusyBytes, bytes.end());
    if (from < to) return {from, to - from};
  }
  return {};
}

void AddressSpace::reuse(Extent bytes) {
  if (__asan_unpoison_memory_region == nullptr) return;
  __asan_unpoison_memory_region(pointer_to(bytes.start), static_cast<std::size_t>(bytes.size));
}

Bytes AddressSpace::scrub(Extent bytes, std::uint8_t fill, Extent busy) {
  reuse(bytes);
  if (bytes.size <= kScrubbedWhole) {
    set_bytes(bytes, fill);
    return busy.size + cost_to_set_cold(bytes.size - busy.size);
  }
  if (busy.size == 0) busy.start = bytes.start;
  discard({bytes.start, busy.start - bytes.start});
  set_bytes(busy, 0);
  discard({busy.end(), bytes.end() - busy.end()});
  const Bytes padding = fill == 0 ? 0 : kScrubbedEnd;
  set_bytes({bytes.start, padding + (kHostPage - bytes.start % kHostPage) % kHostPage}, fill);
  const Bytes tail = padding + bytes.end() % kHostPage;
  set_bytes({bytes.end() - tail, tail}, fill);
  return busy.size + (busy.size == bytes.size ? 0 : cost_to_discard(bytes.size));
}

void AddressSpace::discard(Extent bytes) {
  const Address first = (bytes.start + kHostPage - 1) / kHostPage * kHostPage;
  const Address last = bytes.end() / kHostPage * kHostPage;
  if (first < last)
    madvise(pointer_to(first), static_cast<std::size_t>(last - first), MADV_DONTNEED);
}

}  // namespace heapvet
